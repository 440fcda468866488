"""Plain text or CSV. Its step and unit are stated in it or declared, and never guessed."""

import re
from collections.abc import Sequence

import numpy as np

from dcfd.arrays import Array
from dcfd.errors import InputError
from dcfd.records.directions import other_motion
from dcfd.records.formats.channel import NUMBER, Channel, NotAcceleration, numbers
from dcfd.records.formats.declared import WHERE, Declared, settled_factor, settled_step
from dcfd.records.formats.plain_header import Column, Header, read_header
from dcfd.records.formats.time_column import step
from dcfd.records.record import STEP_RANGE

ROLES = ("time", "acceleration", "skip", "wrapped")
_ROW = re.compile(rf'[\s,;"]*(?>(?>{NUMBER}|nan|-?inf)(?:[\s,;"]+|(?=-)|$))++', re.IGNORECASE)
# A footer is words. A spreadsheet's mark for a missing value is damage.
_FOOTER = re.compile(r"(?i)(?![\s,;\"]*(?:[-+]?\.?\d|#?n/?a\b|#\w+[!?/]|nan\b|null|none|-?inf\b))")
HEADER_WITHIN, FOOTER_WITHIN = 100, 10  # lines


def _is_row(line: str) -> bool:
    return len(line) < 100_000 and _ROW.fullmatch(line) is not None


def detect(head: str) -> bool:
    lines = [line for line in head.split("\n") if line.strip()]
    lines = lines[: _end(lines)]
    lines = lines[:-1] or lines  # the last may be cut short
    start = next((i for i, line in enumerate(lines[:HEADER_WITHIN]) if _is_row(line)), len(lines))
    rows = sum(map(_is_row, lines[start:]))
    # One line of text among the numbers is damage, which reading reports. More is some other format's header.
    return rows > 0 and len(lines) - start - rows <= min(1, rows - 1)


def _end(lines: list[str]) -> int:
    """Where a footer starts, if there is one under many rows."""
    end, found = len(lines), 0
    while end and found < FOOTER_WITHIN and _FOOTER.match(lines[end - 1]):
        end, found = end - 1, found + bool(lines[end - 1].strip())
    return end if end > FOOTER_WITHIN and all(map(_is_row, filter(str.strip, lines[end - 5 : end]))) else len(lines)


def read(text: str, name: str, declared: Declared) -> list[Channel]:
    lines = text.split("\n")
    start, end = next(i for i, line in enumerate(lines) if _is_row(line)), _end(lines)
    footer = [line.strip() for line in lines[end:] if line.strip(' ,;"\t')]
    body, wrapped = _body(lines[:end], start), "wrapped" in (declared.columns or ())
    leading_step = _count_and_step(body, wrapped)
    table = _table(body, start + 1, wrapped)
    header = read_header(lines[:start], footer, table.shape[1], table.shape[1] > 1 and _is_timed(table))
    if other := _other_motion(header, name):
        raise NotAcceleration(other)
    if header.count is not None and header.count != len(table):
        mend = "get it again" if header.count != table.size else f"declare 'columns: [wrapped]' {WHERE}"
        raise InputError(f"the header says {header.count} samples but the file holds {len(table)}; {mend}")
    roles = _declared_roles(header.columns, declared.columns) if declared.columns else _roles(table, header.columns)
    if "acceleration" not in roles:
        raise NotAcceleration(next((one.unwanted for one in header.columns if one.unwanted), "times only"))

    used = [column for column, role in zip(header.columns, roles, strict=True) if role != "skip"]
    notes = header.notes + _leftovers([*used, *header.titles], declared)
    notes += [f"the footer '{footer[0][:40]}' was passed over"] if footer else []
    steps = {"the header's": header.dt, "the first line's": leading_step}
    if "time" in roles:
        at = roles.index("time")
        steps = {"the time column's": step(table[:, at] * header.columns[at].seconds), **steps}
    dt, channels = settled_step(declared, steps), []
    for i, (column, role) in enumerate(zip(header.columns, roles, strict=True)):
        if role == "acceleration":
            factor = settled_factor(declared, *(one.unit for one in (column, *header.titles) if not one.unexplained))
            label = "up" if column.unwanted else f"column {i + 1}"
            channels.append(Channel(label, dt, table[:, i] * factor, name, notes=notes))
    return channels


def _other_motion(header: Header, name: str) -> str | None:
    """What the file holds instead of a horizontal acceleration, by its title or else by its name."""
    said = [*header.titles, *header.columns]
    directions = [one for one in said if one.direction]
    is_vertical = all(one.unwanted for one in directions) and any(one.direction for one in header.titles)
    if is_vertical and len(header.columns) <= 2:
        return "vertical"
    if any(one.motion == "acceleration" for one in said) or any(one.unwanted for one in header.columns):
        return None
    titled = next((one.motion for one in header.titles if one.motion in ("velocity", "displacement")), None)
    return titled or ((named := other_motion(name)) and f"{named}, by its name")


def _leftovers(columns: list[Column], declared: Declared) -> list[str]:
    """Notes on the parts of headings that were passed over. One that could change the values needs the user's word."""
    notes = []
    for column in columns:
        if column.unexplained and not (declared.units and declared.columns):
            parts = " and ".join(f"'{part}'" for part in column.unexplained)
            raise InputError(
                f"the heading '{column.text}' has {parts}, which could change its values; correct it, or declare both "
                f"units and columns (--units, --columns) {WHERE}, and the numbers are taken as they stand"
            )
        if left := column.labels + column.unexplained:
            notes.append(f"'{', '.join(left)}' in the heading '{column.text}' was taken for a label")
    return notes


def _body(lines: list[str], start: int) -> list[str]:
    """The lines from `start`, with blanks between their numbers."""
    cells = re.split("[,;\t]", lines[start - 1]) if start else []
    is_damaged = 1 < len(cells) == len(re.split("[,;\t]", lines[start])) and "." in cells[-1] and _is_row(cells[-1])
    if is_damaged and not read_header([lines[start - 1]], [], 1).dt:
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
    return body.translate(str.maketrans(',;"', "   ")).split("\n")


def _count_and_step(lines: list[str], wrapped: bool) -> float | None:
    """Some files open with the number of samples, and perhaps the step. Those lines are checked, and blanked."""
    filled = [i for i, line in enumerate(lines[:50]) if line.strip()]
    top = [lines[i].split() for i in filled]
    if len(top) < 3 or len(top[0]) > 2:
        return None
    failed = None
    for taken in (1, 2) if len(top[0]) == len(top[1]) == 1 else (1,):
        cells = [cell for row in top[:taken] for cell in row]
        counts = [cell for cell in cells if re.fullmatch(r"[1-9]\d{1,8}(\.0*)?", cell)]
        others = [float(cell) for cell in cells if cell not in counts and re.fullmatch(NUMBER, cell)]
        if len(counts) != 1 or len(others) != len(cells) - 1:
            continue
        if not all(STEP_RANGE[0] <= value <= STEP_RANGE[1] for value in others):
            continue
        count, rest = int(float(counts[0])), [row for line in lines[filled[taken] :] if (row := line.split())]
        if len(top[0]) == len(top[1]) == 2 and top[1][0].startswith(f"{count}.") and not wrapped:
            return None  # times that start at a whole number
        found = sum(map(len, rest))
        if count == found or (count == len(rest) and not wrapped):
            lines[: filled[taken]] = [""] * filled[taken]
            return others[0] if others else None
        # A whole number is a wrong count, and not a sample, if it is unlike all that follows.
        is_narrow = len(top[taken]) != len(top[0]) or (wrapped and len(top[0]) == 2)
        if counts[0].isdigit() and (is_narrow or (len(top[0]) == 1 and count > 2 * _peak(rest))):
            failed = f"the header says {count} samples but the file holds {found if wrapped else len(rest)}"
    if failed:
        raise InputError(f"{failed}; get it again")
    return None


def _peak(rows: list[list[str]]) -> float:
    return max((abs(float(cell)) for row in rows for cell in row if re.fullmatch(NUMBER, cell)), default=0)


def _table(lines: list[str], first: int, wrapped: bool) -> Array:
    values = numbers(lines, first)
    widths = list(map(len, map(str.split, lines)))
    width = 1 if wrapped else next(filter(None, widths), 1)
    if not wrapped and (set(widths) - {0, width} or values.size != sum(widths)):
        odd = next((number for number, count in enumerate(widths, first) if count not in (0, width)), first)
        raise InputError(
            f"line {odd} does not have the {width} columns of the first row; if the file is truncated get it "
            f"again, and if one series runs across the lines declare 'columns: [wrapped]' {WHERE}"
        )
    if not np.isfinite(values).all():
        raise InputError(f"sample {np.argmin(np.isfinite(values)) // width + 1} is not a number; get the file again")
    return values.reshape(-1, width)


def _declared_roles(columns: list[Column], declared: Sequence[str]) -> list[str]:
    roles = ["acceleration" if role == "wrapped" else role for role in declared]
    if (
        len(roles) != len(columns)
        or set(roles) - set(ROLES)
        or roles.count("time") > 1
        or not 1 <= roles.count("acceleration") <= 2
    ):
        raise InputError(
            f"'columns' must give each of the {len(columns)} columns a role: at most one time, one or two "
            "acceleration, and skip for the rest; or be 'wrapped' alone"
        )
    if all(column.unwanted for column, role in zip(columns, roles, strict=True) if role != "time"):
        return ["skip"] * len(roles)
    for column, role in zip(columns, roles, strict=True):
        stated = column.unwanted or column.motion
        if role != "skip" and stated not in (None, role, "index") and (len(columns) > 1 or stated != "time"):
            raise InputError(f"'columns' takes '{column.text}' for {role}, but it is headed as {stated}; correct it")
    return roles


def _is_timed(table: Array) -> bool:
    """No ground motion rises nearly all the time. Rounded times repeat, but never fall."""
    gaps = np.diff(table[:, 0])
    return len(table) > 2 and bool((gaps > 0).mean() > 0.95 or (table.shape[1] > 1 and gaps.min() == 0 < gaps.max()))


def _roles(table: Array, columns: list[Column]) -> list[str]:
    """By the headings, where they leave no doubt."""
    roles = []
    for i, column in enumerate(columns):
        if column.motion == "index" and (np.diff(table[:, i]) == 1).all():
            roles.append("skip")
        elif "time" not in roles and ((i == 0 and _is_timed(table)) or (column.motion == "time" and len(columns) > 1)):
            roles.append("time")
        else:
            roles.append("skip" if column.motion in ("velocity", "displacement") else "acceleration")
    series = [column for column, role in zip(columns, roles, strict=True) if role == "acceleration"]
    horizontal = [column for column in series if not column.unwanted]
    # Without directions, two accelerations could be a horizontal and a vertical, or raw and corrected.
    directions = {column.direction.casefold() for column in horizontal} - {""}
    is_clear = len(horizontal) <= 2 and (len(directions) == len(horizontal) or len(horizontal) == 1)
    if len(series) > 1 and not is_clear:
        raise InputError(
            f"there are {len(columns)} columns, which could be components, velocities or one wrapped series; "
            f"declare 'columns' {WHERE}: time, acceleration or skip for each, with skip for a vertical; or [wrapped]"
        )
    return roles if horizontal else ["skip"] * len(roles)
