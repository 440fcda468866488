"""Reads why jobs failed from their logs."""

import re
import signal
from dataclasses import dataclass
from pathlib import Path

BAD_INPUT = "Bad input: "
CAUSE = "Failed: "
EXIT = "Exit status "
_TAIL = 200_000  # bytes


@dataclass(frozen=True)
class Failure:
    log: Path
    cause: str
    problems: list[str]
    """The input errors, if those were the cause."""


def failure_in(log: Path) -> Failure | None:
    with log.open("rb") as file:
        file.seek(max(log.stat().st_size - _TAIL, 0))
        lines = [line.strip() for line in file.read().decode(errors="replace").splitlines()]
    lines = [line for line in lines if line and not re.match(r"Process \d+ Terminating", line)]
    if not lines or not lines[-1].startswith(EXIT):
        return None
    status = int(lines[-1].removeprefix(EXIT))
    problems = [line.removeprefix(BAD_INPUT) for line in lines if line.startswith(BAD_INPUT)]
    said = [line.removeprefix(CAUSE) for line in lines if line.startswith(CAUSE)]
    if status - 128 == signal.SIGALRM:
        said.append("it exceeded its time limit; raise the runtime under 'resources', or exclude the record")
    if status - 128 in signal.valid_signals():
        said.append(f"ended by the signal '{signal.strsignal(status - 128)}'")
    last_words = f"{lines[-2]} " if len(lines) > 1 else ""
    return Failure(log, said[0] if said else f"{last_words}(exit status {status})", problems)


def failures(logs: Path, since: float = 0.0) -> list[Failure]:
    recent = (log for log in sorted(logs.rglob("*.log")) if log.stat().st_mtime >= since)
    return [failure for log in recent if (failure := failure_in(log))]
