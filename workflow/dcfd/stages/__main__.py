"""Runs one stage, as a rule does: python -m dcfd.stages STAGE RESULTS_FOLDER [ARGUMENT]."""

import importlib
import os
import signal
import sys
from pathlib import Path

from dcfd.errors import InputError, JobError
from dcfd.results.folder import Folder
from dcfd.stages.logs import BAD_INPUT, CAUSE


def main(stage: str, root: str, *arguments: str) -> int:
    # Left to its default, the alarm ends the process even while OpenSees holds the interpreter.
    signal.alarm(int(os.environ.pop("DCFD_SECONDS", 0)))
    try:
        importlib.import_module(f"dcfd.stages.{stage}").main(Folder(Path(root)), *arguments)
    except InputError as error:
        for problem in error.problems:
            print(f"\n{BAD_INPUT}{' '.join(problem.splitlines())}", flush=True)
        return 2
    except (JobError, OSError) as error:
        print(f"\n{CAUSE}{error}", flush=True)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
