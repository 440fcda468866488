"""Hazard as a plain table: an IM column, and rates, return periods or probabilities."""

import re
from dataclasses import replace
from itertools import pairwise

from dcfd.errors import InputError, Problems, located
from dcfd.files.table import Row, Table, is_number
from dcfd.files.unit_words import to_g
from dcfd.hazard.curves import rate_from_poe
from dcfd.hazard.published import MEAN, Published, Site, im_in

_QUANTITIES = {
    "return period": r"return|(^|\W|_)(rp|tr|t_r|mri)($|\W|_)|recurrence",
    "probability": r"poe|prob",
    "rate": r"rate|freq|lambda|\N{GREEK SMALL LETTER LAMDA}|maf|afe|^h$|^h\(",
}
_IM = r"^(im|iml|p?sa|s_a|pg[av]|rotd\d+|avg_?sa|intensity|level|spectral|accel\w*|ground)($|[\W_\d])"
_STATISTIC = re.compile(r"(?<![a-z])(mean(?![\W_]*(annual|return|rate|freq))|median|q\d\d(?!\d))", re.IGNORECASE)
_MEND = "head the columns 'im' and one of 'annual_rate', 'return_period' or 'poe_50' (probability in 50 years)"


def quantity_of(name: str) -> str | None:
    return next((kind for kind, words in _QUANTITIES.items() if re.search(words, name.casefold())), None)


def is_header(cells: list[str]) -> bool:
    return len(cells) > 1 and any(map(quantity_of, cells))


def read_plain(table: Table, years: float | None) -> list[Published]:
    """A curve for each statistic that the headings name, or the one curve if they name none."""
    warnings: tuple[str, ...] = ()
    if len(table.header) == 2 and all(map(is_number, table.header)):
        first = Row(table.rows[0].line - 1 if table.rows else 1, table.header)
        table = replace(table, header=["im", f"poe_{years:g}" if years else "rate"], rows=[first, *table.rows])
        meaning = f"probabilities in {years:g} years" if years else "annual rates"
        warnings = (f"the hazard table has no header, and was read as IMs in dcfd's units and {meaning}",)
    found = [i for i, name in enumerate(table.header) if quantity_of(name)]
    others = [i for i, name in enumerate(table.header) if name and i not in found]
    named = [i for i in others if re.search(_IM, table.header[i].casefold())] or others
    # A table often gives the same curve both as rates and as return periods.
    found = [i for i in found if quantity_of(table.header[i]) == "rate"] or found
    statistics = [_statistic(table.header[i]) for i in found]
    if not found or len(set(statistics)) < len(found) or (len(found) > 1 and None in statistics) or len(named) != 1:
        raise InputError(f"{table.path}: cannot tell the curve among the columns {table.header}; {_MEND}")
    curves = []
    for column, statistic in zip(found, statistics, strict=True):
        points = _points(table, named[0], column, years)
        _require_fall(table, points)
        im, rates = [point[0] for point in points], [point[1] for point in points]
        curves.append(
            Published(table.path, Site(), *im_in(table.header[named[0]]), statistic, im, rates, None, warnings)
        )
    return curves


def _statistic(heading: str) -> str | float | None:
    # 'Mean annual frequency' names the quantity, whichever curve it is.
    if not (found := _STATISTIC.search(heading)):
        return None
    word = found[0].casefold()
    return MEAN if word == "mean" else 0.5 if word == "median" else int(word[1:]) / 100


def _require_fall(table: Table, points: list[tuple[float, float, int]]) -> None:
    for (im, rate, line), (next_im, next_rate, next_line) in pairwise(points):
        if next_rate > rate or next_im == im:
            raise InputError(
                f"{table.path}, line {next_line}: the hazard curve rises, or repeats an IM: {rate:g} a year at {im:g} "
                f"(line {line}), then {next_rate:g} at {next_im:g}; rates of exceedance must fall as the IM "
                "rises, so check these rows and the column headings"
            )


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
    number = re.search(r"\d+(\.\d+)?", _STATISTIC.sub("", heading))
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
