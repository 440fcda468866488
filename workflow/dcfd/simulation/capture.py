"""Runs a user's script in a process of its own, and notes its calls to OpenSees.

python -m dcfd.simulation.capture FOLDER reads FOLDER/request.json and writes FOLDER/capture.json.
"""

import importlib
import json
import os
import re
import runpy
import subprocess
import sys
import tempfile
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any

from dcfd.errors import InputError, JobError, suggestion
from dcfd.files.write import digest
from dcfd.simulation.opensees import engine
from dcfd.structures.script.capture import Capture
from dcfd.structures.script.mirror import Mirror
from dcfd.study.structures import Script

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


def capture(spec: Script) -> Capture:
    with tempfile.TemporaryDirectory(prefix="dcfd-") as scratch:
        Path(scratch, "request.json").write_text(spec.model_dump_json(), encoding="utf-8")
        command = [sys.executable, "-B", "-P", "-m", __name__, scratch]
        status = subprocess.call(command, stdin=subprocess.DEVNULL, env=os.environ | {"MPLBACKEND": "Agg"})
        result = Path(scratch, "capture.json")
        if not result.exists():
            raise JobError(f"{spec.file} ended the interpreter with status {status}; its last output is in the log")
        fields = json.loads(result.read_bytes())
    if "error" in fields:
        raise InputError(fields["error"])
    return Capture(**fields | {"commands": [tuple(command) for command in fields["commands"]]})


class _Listener:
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


def _run(spec: Script, script: Path) -> None:
    root = script.parent
    relative = re.search(rb"^\s*from\s+\.", script.read_bytes(), re.MULTILINE)
    while (root / "__init__.py").exists() or (relative and root == script.parent):
        root = root.parent
    os.chdir(script.parent)
    sys.path[:0] = [str(root), str(script.parent)]
    sys.path.append(str(script.parent.parent))
    sys.argv = [str(script)]
    name = "dcfd_model" if spec.function else "__main__"
    if root == script.parent:
        names = runpy.run_path(str(script), run_name=name)
    else:
        module = ".".join(script.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
        names = vars(importlib.import_module(module)) if spec.function else runpy.run_module(module, None, name, True)
    if spec.function:
        if not callable(names.get(spec.function)):
            own = [key for key, value in names.items() if getattr(value, "__module__", None) == names["__name__"]]
            raise InputError(f"has no function '{spec.function}'; {suggestion(spec.function, own)}")
        names[spec.function](**spec.arguments)


def _describe(error: BaseException, spec: Script, mirror: Mirror) -> str:
    traceback.print_exception(error)
    frames = [f for f in traceback.extract_tb(error.__traceback__) if Path(f.filename).is_relative_to(mirror.root)]
    where = f"{mirror.outside(Path(frames[-1].filename))}, line {frames[-1].lineno}" if frames else str(spec.file)
    if isinstance(error, InputError):
        return f"{where}: {error}"
    cause = f"{type(error).__name__}: {error}".replace(str(mirror.root), "")
    return f"{where}: the script stopped with {cause}; it must run by itself in this Python environment"


def main(folder: Path) -> None:
    spec = Script.model_validate_json((folder / "request.json").read_bytes())
    (folder / "mirror").mkdir()
    mirror = Mirror(folder.resolve() / "mirror", spec.file.resolve().parent, spec.files)
    listener = _Listener(mirror, spec.floors)
    mirror.watch()
    try:
        try:
            _run(spec, mirror.inside(spec.file.resolve()))
        except SystemExit as end:
            if end.code:
                raise
        for module in list(sys.modules.values()):
            if isinstance(file := getattr(module, "__dict__", {}).get("__file__"), str):
                mirror.note_read(Path(file))
        result = vars(listener.result) | {"read": sorted(str(path) for path in mirror.read if not path.is_dir())}
    except (Exception, SystemExit) as error:
        result = {"error": _describe(error, spec, mirror)}
    (folder / "capture.json").write_text(json.dumps(result), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
