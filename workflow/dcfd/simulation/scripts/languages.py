"""Runs a model file to its end, or until the listener stops it."""

import importlib
import os
import re
import runpy
import sys
import traceback
from pathlib import Path

from dcfd.errors import InputError, suggestion
from dcfd.simulation.scripts.listener import Stop
from dcfd.structures.script.mirror import Mirror
from dcfd.study.structures import Script


def run_script(spec: Script, mirror: Mirror) -> list[str]:
    """Run the file's copy in the mirror. Returns what the user should be told of how it was run.

    Raises an InputError that names the user's own file and line.
    """
    try:
        _run(spec, mirror.inside(spec.file.resolve()))
    except Stop:
        pass
    except (Exception, SystemExit) as error:
        if not isinstance(error, SystemExit) or error.code:
            raise InputError(_describe(error, spec, mirror)) from None
    return []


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
