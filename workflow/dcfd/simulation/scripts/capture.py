"""Runs a user's script in a process of its own, and notes its calls to OpenSees.

python -m dcfd.simulation.scripts.capture FOLDER reads FOLDER/request.json and writes FOLDER/capture.json.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from dcfd.errors import InputError, JobError
from dcfd.simulation.scripts.languages import run_script
from dcfd.simulation.scripts.listener import Listener
from dcfd.structures.script.capture import Capture, Stage
from dcfd.structures.script.mirror import Mirror
from dcfd.study.structures import Script


def capture(spec: Script) -> Capture:
    """Run the script once, and return the model that it built."""
    with tempfile.TemporaryDirectory(prefix="dcfd-") as scratch:
        Path(scratch, "request.json").write_text(spec.model_dump_json(), encoding="utf-8")
        command = [sys.executable, "-B", "-P", "-m", __name__, scratch]
        # The hash seed fixes the order of a set of strings, and with it perhaps the model's tags.
        environment = os.environ | {"MPLBACKEND": "Agg", "PYTHONHASHSEED": "0"}
        status = subprocess.call(command, stdin=subprocess.DEVNULL, env=environment)
        result = Path(scratch, "capture.json")
        if not result.exists():
            raise JobError(f"{spec.file} ended the interpreter with status {status}; its last output is in the log")
        fields = json.loads(result.read_bytes())
    if "error" in fields:
        raise InputError(fields["error"])
    stages = [Stage(**stage) for stage in fields["stages"]]
    return Capture(**fields | {"commands": [tuple(command) for command in fields["commands"]], "stages": stages})


def main(folder: Path) -> None:
    spec = Script.model_validate_json((folder / "request.json").read_bytes())
    (folder / "mirror").mkdir()
    mirror = Mirror(folder.resolve() / "mirror", spec.file.resolve().parent, spec.files)
    listener = Listener(mirror, spec)
    mirror.watch()
    try:
        notes = run_script(spec, mirror)
        for module in list(sys.modules.values()):
            if isinstance(file := getattr(module, "__dict__", {}).get("__file__"), str):
                mirror.note_read(Path(file))
        read = sorted(map(str, mirror.inputs()))
        result = vars(listener.result) | {"read": read, "notes": notes + listener.result.notes}
    except InputError as error:
        result = {"error": str(error)}
    (folder / "capture.json").write_text(json.dumps(result, default=vars), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
