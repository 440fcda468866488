"""Plain text or CSV. It says nothing of itself, so its step and unit are declared and never guessed."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dcfd.arrays import Array
from dcfd.errors import InputError
from dcfd.files.unit_words import to_g
from dcfd.records.formats.channel import NUMBER, Channel, NotAcceleration, numbers
from dcfd.records.record import MAX_SAMPLES

ROLES = ("time", "acceleration", "skip", "wrapped")
_ROW = re.compile(rf'[\s,;"]*(?>(?>{NUMBER}|nan|-?inf)(?:[\s,;"]+|(?=-)|$))++', re.IGNORECASE)
_WHERE = "in the source, in a manifest, or with the options of 'dcfd records'"
HEADER_WITHIN = 100  # lines


@dataclass(frozen=True)
class Declared:
    dt: float | None = None
    units: str | None = None
    columns: Sequence[str] | None = None


def _is_row(line: str) -> bool:
    return len(line) < 100_000 and _ROW.fullmatch(line) is not None


def detect(head: str) -> bool:
    lines = [line for line in head.split("\n") if line.strip()]
    lines = lines[:-1] or lines  # the last may be cut short
    start = next((i for i, line in enumerate(lines[:HEADER_WITHIN]) if _is_row(line)), len(lines))
    rows = sum(map(_is_row, lines[start:]))
    # One line of text among the numbers is damage, which reading reports. More is some other format's header.
    return rows > 0 and len(lines) - start - rows <= min(1, rows - 1)


def read(text: str, name: str, declared: Declared) -> list[Channel]:
    if text.count("\n") > 2 * MAX_SAMPLES:
        raise InputError(f"longer than the limit of {MAX_SAMPLES:,} samples; check the file")
    first, lines = _body(text)
    stated = _count_and_step(lines, declared)
    table = _table(lines, first, "wrapped" in (declared.columns or ()))
    roles = _roles(table, declared.columns)
    if "acceleration" not in roles:
        raise NotAcceleration("times only")
    steps = {"the declared step": declared.dt, "the header's": stated}
    if "time" in roles:
        steps["the time column's"] = _step(table[:, roles.index("time")])
    missing = ["dt (s)"] * (not declared.dt and "time" not in roles) + ["units"] * (not declared.units)
    if missing:
        raise InputError(f"plain text does not state its step or unit; declare {' and '.join(missing)} {_WHERE}")
    known = {source: step for source, step in steps.items() if step}
    if max(known.values()) > 1.001 * min(known.values()):
        found = ", but ".join(f"{source} is {step:g} s" for source, step in known.items())
        raise InputError(f"{found}; correct dt")
    dt, factor = declared.dt or known["the time column's"], to_g(declared.units or "")
    return [
        Channel(f"column {i + 1}", dt, table[:, i] * factor, name)
        for i, role in enumerate(roles)
        if role == "acceleration"
    ]


def _body(text: str) -> tuple[int, list[str]]:
    """The number of the first line of data, and the lines from there with blanks between their numbers."""
    lines = text.split("\n")
    start = next(i for i, line in enumerate(lines) if _is_row(line))
    cells = re.split("[,;\t]", lines[start - 1]) if start else []
    if 1 < len(cells) == len(re.split("[,;\t]", lines[start])) and "." in cells[-1] and _is_row(cells[-1]):
        raise InputError(f"line {start} is neither a heading nor all numbers; correct it, or remove it")
    body = "\n".join(lines[start:])
    if "," in body:
        # Without a point anywhere, a comma between digits is a decimal mark, unless it also stands between cells.
        decimal = "." not in body and not re.search(r",\d*(?:[eE][-+]?\d+)?,|,[\s-]", body.replace('","', " "))
        if "." in body and re.search(r"\d,\d.*[;\t]|[;\t].*\d,\d", body):
            raise InputError("numbers have both points and commas; save the file with one decimal mark")
        if not decimal and re.search(r"(?m)(^|,) *,[ ,]*[-+.\d]", body):
            raise InputError("some cells are empty; give every row all its columns")
        body = re.sub(r"(?<=\d),(?=\d)", ".", body) if decimal else body
    return start + 1, body.translate(str.maketrans(',;"', "   ")).split("\n")


def _count_and_step(lines: list[str], declared: Declared) -> float | None:
    """Some files open with the number of samples and the step. That line is checked, and blanked."""
    cells = lines[0].split()
    if len(cells) != 2 or not cells[0].isdigit() or int(cells[0]) < 10:
        return None
    rest = [line.split() for line in lines[1:] if line.strip()]
    if rest and len(rest[0]) == 2 and "wrapped" not in (declared.columns or ()):
        return None
    if (found := sum(map(len, rest))) != int(cells[0]):
        raise InputError(f"the header says {cells[0]} samples but the file holds {found}; get it again")
    lines[0] = ""
    return float(numbers(cells[1:], 1)[0])


def _table(lines: list[str], first: int, wrapped: bool) -> Array:
    values = numbers(lines, first)
    widths = {number: len(cells) for number, line in enumerate(lines, first) if (cells := line.split())}
    width = 1 if wrapped else next(iter(widths.values()), 1)
    odd = next((number for number, count in widths.items() if count != width), None)
    if not wrapped and (odd or values.size != width * len(widths)):
        raise InputError(
            f"line {odd or first} does not have the {width} columns of the first row; if the file is truncated get it "
            f"again, and if one series runs across the lines declare 'columns: [wrapped]' {_WHERE}"
        )
    if not np.isfinite(values).all():
        raise InputError(f"sample {np.argmin(np.isfinite(values)) // width + 1} is not a number; get the file again")
    return values.reshape(-1, width)


def _roles(table: Array, declared: Sequence[str] | None) -> list[str]:
    width = table.shape[1]
    if declared:
        roles = ["acceleration" if role == "wrapped" else role for role in declared]
        if (
            len(roles) != width
            or set(roles) - set(ROLES)
            or roles.count("time") > 1
            or not 1 <= roles.count("acceleration") <= 2
        ):
            raise InputError(
                f"'columns' must give each of the {width} columns a role: at most one time, one or two acceleration, "
                "and skip for the rest; or be 'wrapped' alone"
            )
        return roles
    # No ground motion rises nearly all the time.
    timed = int(len(table) > 2 and (np.diff(table[:, 0]) > 0).mean() > 0.95)
    if width > 1 + timed:
        raise InputError(
            f"there are {width} columns, which could be components, velocities or one wrapped series; "
            f"declare 'columns', such as [time, acceleration, acceleration, skip] or [wrapped], {_WHERE}"
        )
    return ["time"] * timed + ["acceleration"] * (width - timed)


def _step(time: Array) -> float:
    dt = float(time[-1] - time[0]) / max(time.size - 1, 1)
    # The allowance is for times printed with few digits.
    if dt <= 0 or np.abs(time - time[0] - dt * np.arange(time.size)).max() > 0.2 * dt:
        gaps = np.diff(time, append=time[-1] + dt)
        at = int(np.abs(gaps - np.median(gaps)).argmax())
        raise InputError(
            f"the time column is uneven: {gaps[at]:g} s after {time[at]:g} s, against {np.median(gaps):g} s elsewhere; "
            "resample the record at one step"
        )
    return float(f"{dt:.6g}")
