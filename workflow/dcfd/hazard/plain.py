"""Hazard as a plain table: an IM column, and rates, return periods or probabilities."""

import re
from itertools import pairwise
from pathlib import Path

from dcfd.errors import InputError, Problems, located
from dcfd.files.table import Table, is_number, read_table
from dcfd.hazard.curves import Tabulated, rate_from_poe
from dcfd.units import to_g

_QUANTITIES = {
    "return period": r"return|(^|\W|_)(rp|tr|t_r|mri)($|\W|_)|recurrence",
    "probability": r"poe|prob",
    "rate": r"rate|freq|lambda|\N{GREEK SMALL LETTER LAMDA}|maf|afe|^h$|^h\(",
}
_IM = r"^(im|iml|p?sa|s_a|pg[av]|rotd\d+|avg_?sa|intensity|level|spectral|accel\w*|ground)($|[\W_\d])"
_MEND = "head the columns 'im' and one of 'annual_rate', 'return_period' or 'poe_50' (probability in 50 years)"


def quantity_of(name: str) -> str | None:
    return next((kind for kind, words in _QUANTITIES.items() if re.search(words, name.casefold())), None)


def read_plain(path: Path, years: float | None = None) -> tuple[Tabulated, str]:
    """The curve, and the heading of its IM column."""
    table = read_table(path, lambda cells: len(cells) > 1 and any(map(quantity_of, cells)))
    found = [i for i, name in enumerate(table.header) if quantity_of(name)]
    others = [i for i, name in enumerate(table.header) if name and i not in found]
    named = [i for i in others if re.search(_IM, table.header[i].casefold())] or others
    if all(map(is_number, table.header)):
        raise InputError(f"{path}: the table has no header, so its quantities are unknown; {_MEND}")
    # A table often gives the same curve both as rates and as return periods.
    found = [i for i in found if quantity_of(table.header[i]) == "rate"] or found
    if len(found) != 1 or len(named) != 1:
        raise InputError(f"{path}: cannot tell the curve among the columns {table.header}; {_MEND}")
    points = _points(table, named[0], found[0], years)
    for (im, rate, line), (next_im, next_rate, next_line) in pairwise(points):
        if next_rate > rate or next_im == im:
            raise InputError(
                f"{path}, line {next_line}: the hazard curve rises, or repeats an IM: {rate:g} a year at {im:g} "
                f"(line {line}), then {next_rate:g} at {next_im:g}; rates of exceedance must fall as the IM "
                "rises, so check these rows and the column headings"
            )
    with located(path):
        return Tabulated([p[0] for p in points], [p[1] for p in points]), table.header[named[0]]


def _points(table: Table, im: int, column: int, years: float | None) -> list[tuple[float, float, int]]:
    heading, quantity = table.header[column], quantity_of(table.header[column])
    with located(table.path):
        to_ours = _im_factor(table.header[im])
        span = _years(heading, years) if quantity == "probability" else 1.0
    per_cent = 0.01 if re.search(r"%|per_? ?cent|pct", heading.casefold()) else 1.0
    problems, points = Problems(), []
    for row in table.rows:
        with problems.collect():
            level, value = table.number(row, im) * to_ours, table.number(row, column) * per_cent
            if level < 0 or value < 0 or (quantity == "return period" and value == 0):
                raise InputError(f"{table.where(row)}: the IM and the {quantity} must be positive")
            if quantity == "probability" and value > 1:
                raise InputError(f"{table.where(row)}: a probability of {value:g}; for per cent, put % in the heading")
            if level == 0 or (quantity == "probability" and value == 1):
                continue  # neither has a place on log axes
            if quantity == "probability":
                value = rate_from_poe(value, span)
            points.append((level, 1 / value if quantity == "return period" else value, row.line))
    problems.raise_any()
    return sorted(points, key=lambda point: point[0])


def _years(heading: str, declared: float | None) -> float:
    number = re.search(r"\d+(\.\d+)?", heading)
    stated = float(number[0]) if number else 1.0 if re.search("annual|yearly", heading.casefold()) else None
    if stated and declared and stated != declared:
        raise InputError(f"'{heading}' is for {stated:g} years but hazard.years is {declared:g}; remove one")
    years = stated or declared
    if not years:
        raise InputError(f"'{heading}' does not say in how many years; head it like 'poe_50'")
    return years


def _im_factor(heading: str) -> float:
    """IMs are in our units unless the heading names others."""
    text = heading.casefold()
    if unit := re.search(r"%\s?g|gal\b|(?<![a-z])(cm|mm|m|in|ft)[/_]s(ec)?(\^?2|\N{SUPERSCRIPT TWO}|/s(ec)?)", text):
        return to_g(unit[0].replace("_", "/"))
    if speed := re.search(r"(?<![a-z])(cm|mm)[/_]s", text):
        return 0.01 if speed[1] == "cm" else 0.001
    return 1.0
