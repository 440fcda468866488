"""Ends a Python script for good, even one that catches every exception and tries again."""

import sys
import traceback
from pathlib import Path
from types import FrameType
from typing import Any, NoReturn

from dcfd.simulation.scripts.listener import Stop

_OURS = str(Path(__file__).parents[2])


class Ending:
    """Why the script was ended. Whatever goes wrong in it afterwards is no fault of the model."""

    def __init__(self) -> None:
        self.reached = False
        self.refusal: str | None = None
        self.stack: list[traceback.FrameSummary] = []
        """Where the script was when it was refused."""

    def stop(self) -> NoReturn:
        """Raise Stop, and raise it again from the first line of any handler that catches it."""
        self.reached = True
        frame: FrameType | None = sys._getframe()
        while frame and frame.f_code.co_name != "run_python":
            if not frame.f_code.co_filename.startswith(_OURS):
                frame.f_trace = _stop_at_next_line
            frame = frame.f_back
        sys.settrace(lambda *_: None)  # frames are traced only while there is such a function
        raise Stop

    def refuse(self, reason: str) -> NoReturn:
        """End the script as a failure."""
        if not self.reached:
            self.refusal, self.stack = reason, traceback.extract_stack()
        self.stop()


def _stop_at_next_line(frame: FrameType, event: str, _: Any) -> Any:
    if event == "line":
        raise Stop
    return _stop_at_next_line
