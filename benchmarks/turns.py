"""Commands that take the whole machine in short turns, so that all meet the same changes of its speed."""

import contextlib
import os
import signal
import subprocess
import sys
import time

import psutil


class Command:
    """A command in a folder, which runs, with its children, only during its turns."""

    def __init__(self, arguments, folder, seconds_a_turn):
        self.folder, self.seconds_a_turn, self.turns = folder, seconds_a_turn, []
        with (folder / "output.txt").open("w") as output:
            self.process = subprocess.Popen(arguments, cwd=folder, stdout=output, stderr=output, start_new_session=True)
        self.send(signal.SIGSTOP)

    def send(self, number):
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self.process.pid, number)

    def take_a_turn(self):
        start, before = time.time(), _processor_seconds()
        self.send(signal.SIGCONT)
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.process.wait(self.seconds_a_turn)
        self.send(signal.SIGSTOP)
        self.turns.append((start, time.time(), _processor_seconds() - before))
        if self.process.returncode:
            sys.exit((self.folder / "output.txt").read_text()[-3000:])

    def seconds(self, since=0.0, until=float("inf")):
        """How long it was let run between two times of the clock."""
        return sum(max(0.0, min(end, until) - max(start, since)) for start, end, _ in self.turns)

    def busy_cores(self, since, until):
        """On average over its whole turns between two times of the clock, on a machine that does nothing else."""
        within = [(end - start, used) for start, end, used in self.turns if since <= start and end <= until]
        return sum(used for _, used in within) / sum(seconds for seconds, _ in within)


def _processor_seconds():
    times = psutil.cpu_times()
    return times.user + times.system


def in_turns(*commands):
    """Runs them to their ends."""
    try:
        while waiting := [command for command in commands if command.process.returncode is None]:
            for command in waiting:
                command.take_a_turn()
    finally:
        for command in commands:
            command.send(signal.SIGKILL)
