"""Starts a stage as a fork of the warm process, which has made the imports that would be most of a stage's time.

That process is `warm_server`. Where there is none, as on a cluster's nodes or outside Linux, a stage gets an
interpreter of its own, and does the same work.
"""

import json
import os
import signal
import socket
import struct
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from dcfd.runner.processes import kill_tree

ADDRESS = "DCFD_WARM"
"""The variable that names the warm process's socket. It is a local one, with no file to leave behind."""


class Fork:
    """A stage at work, with the part of Popen that a job uses."""

    def __init__(self, connection: socket.socket) -> None:
        self._replies = connection.makefile("rb")
        self.pid = int(self._replies.readline())
        self._ended = False

    def wait(self) -> int:
        """The exit status, or the signal as a negative number."""
        status = self._replies.read()
        self._ended = bool(status)
        return int(status) if status else -signal.SIGTERM  # its minder was ended, and `kill` ends it too

    def kill(self) -> None:
        if not self._ended:
            kill_tree(self.pid)
        self._replies.close()


def fork(arguments: Sequence[str], environment: Mapping[str, str], log: Path) -> Fork | None:
    """Start `python -m dcfd.stages ARGUMENTS`, writing to the log. None if no warm process of this user's answers."""
    if sys.platform == "linux" and ADDRESS in environment:
        request = {"arguments": arguments, "environment": dict(environment), "log": str(log)}
        with socket.socket(socket.AF_UNIX) as connection, suppress(OSError, ValueError):
            connection.connect(f"\0{environment[ADDRESS]}")
            if is_own(connection):
                connection.sendall(json.dumps(request).encode() + b"\n")
                return Fork(connection)
    return None


def is_own(connection: socket.socket) -> bool:
    """Whether the other end is this user's: anybody on the machine can reach such a socket."""
    if sys.platform != "linux":
        raise NotImplementedError("only Linux has a warm process")
    _, user, _ = struct.unpack("iII", connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12))
    return bool(user == os.getuid())
