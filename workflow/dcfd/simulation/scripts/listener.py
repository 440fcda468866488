"""Stands between a script and OpenSees, and keeps its calls."""

import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from dcfd.files.write import digest
from dcfd.simulation.opensees import engine
from dcfd.structures.script.capture import Capture
from dcfd.structures.script.mirror import Mirror

# Calls that only ask, print or record leave no mark on the model.
_PASSIVE = re.compile(
    r"get|print|node[A-Z]|ele(?!ment|Load)|section[A-Z]|basic|record|logFile|version|modalProperties|reactions"
    r"|test(Iter|Norm)|num(Fact|Iter)|systemSize|start$|stop$|database|save|responseSpectrum|stripXML|convert"
)
_NAMING_FILES = {
    *("timeSeries", "pattern", "groundMotion", "database"),
    *("recorder", "logFile", "printModel", "printA", "printB", "printGID", "modalProperties", "stripXML"),
    *("convertBinaryToText", "convertTextToBinary"),
}


class Stop(BaseException):
    """Raised in a script by its call to OpenSees, once it goes on to an analysis of its own, and by every later call."""


class Listener:
    def __init__(self, mirror: Mirror, floors: list[int]) -> None:
        self.result, self._mirror, self._floors = Capture(), mirror, floors
        self._ops: dict[str, Any] = {name: value for name, value in vars(engine()).items() if type(value) is type(len)}
        for name, function in self._ops.items():
            wrapped = self._wrap(name, function)
            for module in [m for key, m in sys.modules.items() if re.fullmatch(r"openseespy\w*(\.opensees)?", key)]:
                if getattr(module, name, None) is function:
                    setattr(module, name, wrapped)

    def _wrap(self, name: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: Any) -> Any:
            if name == "analyze" and any(c[1] != "Plain" for c in self.result.named("pattern")):
                raise Stop
            passive = _PASSIVE.match(name) or (name == "remove" and "recorder" in str(arguments[0]))
            if name in _NAMING_FILES:
                for word in (argument for argument in arguments if isinstance(argument, str)):
                    self._mirror.provide(word, writing=bool(passive))
            returned = function(*arguments)
            if name == "wipe":
                self.result = Capture(wiped=self.result.wiped or bool(self.result.commands))
            elif not passive:
                self.result.commands.append((name, *(self._kept(name, argument) for argument in arguments)))
            if name == "analyze" and set(self._floors) <= set(self._ops["getNodeTags"]()):
                self.result.sways.append([self._ops["nodeDisp"](node) for node in self._floors])
            return returned

        return call

    def _kept(self, command: str, argument: Any) -> Any:
        """Plain data. A file that OpenSees reads by itself is kept whole, under a name made from its content."""
        if (
            command in ("timeSeries", "pattern", "groundMotion")
            and isinstance(argument, str)
            and Path(argument).is_file()
        ):
            text = Path(argument).read_text(encoding="latin-1")
            self.result.files[name := f"{digest(text)}.txt"] = text
            return name
        return argument.tolist() if hasattr(argument, "tolist") else argument
