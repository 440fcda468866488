"""The hazard tables of OpenQuake, the USGS and New Zealand's national model, and the USGS's JSON."""

import json
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from dcfd.errors import InputError
from dcfd.files.headings import MEAN, PROBABILITY, RATE
from dcfd.files.table import Row, Table, has_columns, is_number, key
from dcfd.hazard.points import levels_off_under
from dcfd.hazard.published import Declared, Published, Reading, Site, agency_im

_LEVEL = re.compile(r"(?P<what>(?:annual[ _])?poe|PG[AV]|SA\([\d.]+\))\s*-\s*(?P<level>[\d.][\d.eE+-]*)\s*g?", re.I)
_OF_A_SPECTRUM = re.compile(r"[\d.eE+-]+~(PG[AV]|SA\(.*|[\d.]+)", re.IGNORECASE)
_OF_A_MAP = re.compile(r"(PG[AV]|SA\([\d.]+\))-0?\.\d+", re.IGNORECASE)
_IN_NAMES = ("Sa", "PGA", "PGV", "PGD", "AvgSa")
NOT_A_CURVE = (
    "is a uniform hazard spectrum or map, which gives IMs at one probability, and not a hazard curve; "
    "export the curves (hcurves in OpenQuake), or give a table of IMs against several return periods"
)


def is_header(cells: list[str]) -> bool:
    """All three tables have a site to a row, and an IM level to a column."""
    levels = sum(bool(is_number(c) or _LEVEL.fullmatch(c) or _OF_A_SPECTRUM.fullmatch(c)) for c in cells)
    return levels > 1 and has_columns(("lon", "longitude"), ("lat", "latitude"))(cells)


def published(
    path: Path, site: Site, im: str, statistic: str | float, curve: tuple[list[float], list[float]], years: float | None
) -> Published:
    """An agency's curve, as its levels and their values. Without `years` those are annual rates."""
    measure, to_ours, units = agency_im(im)
    reading = Reading(*units, PROBABILITY if years else RATE, years)
    measure = replace(measure, kind=measure.kind or im or None)
    return Published(path, site, measure, statistic, [x * to_ours for x in curve[0]], curve[1], reading, years)


def read_by_site(table: Table, declared: Declared) -> list[Published]:
    comment = " ".join(cell for row in table.preamble for cell in row.cells)
    found = {column: _LEVEL.fullmatch(name) for column, name in enumerate(table.header)}
    names = {match["what"] for match in found.values() if match}
    # A map heads its columns with an IM and a probability, as the oldest curves did with an IM and a level.
    is_map = any(map(_OF_A_MAP.fullmatch, table.header)) and (len(names) > 1 or sum(map(bool, found.values())) < 5)
    if is_map or any(map(_OF_A_SPECTRUM.fullmatch, table.header)):
        raise InputError(f"{table.path}: {NOT_A_CURVE}")
    levels = {
        column: table.parse(match["level"] if match else table.header[column], f"{table.path}, the header")
        for column, match in found.items()
        if match or is_number(table.header[column])
    }
    what, curves = next(iter(names), ""), []
    for row in table.rows:
        place = (table.number(row, table.column(*name)) for name in (("lon", "longitude"), ("lat", "latitude")))
        site = Site(table.text(row, table.find("name", "custom_site_id")), *place)
        curve = list(levels.values()), [table.number(row, column) for column in levels]
        if key(what).startswith("annual"):
            im, statistic, years = _new_zealand(table, row)
        elif what or "investigation_time" in comment.casefold():
            im, statistic, years = _openquake(table.path, comment, what, declared)
        else:
            im, statistic, years = _usgs_table(table.path, curve, declared)
        curves.append(published(table.path, site, im, statistic, curve, years))
    return curves


def _new_zealand(table: Table, row: Row) -> tuple[str, str | float, float | None]:
    statistic = table.text(row, table.column("statistic")).casefold()
    quantile = table.parse(statistic, table.where(row)) if is_number(statistic) else statistic
    return table.text(row, table.column("period")), quantile, 1.0


def _openquake(path: Path, comment: str, heading: str, declared: Declared) -> tuple[str, str | float, float | None]:
    """Older versions give the statistic as the comment's first word, and the oldest give the IM in the headings."""
    stated = re.search(r"investigation_time\s*=\s*(\d+(?:\.\d+)?)", comment, re.IGNORECASE)
    im, kind = (re.search(rf"\b{name}\s*=\s*['\"]?([^'\",\s]+)", comment, re.IGNORECASE) for name in ("imt", "kind"))
    if not (years := float(stated[1]) if stated else declared.years):
        raise InputError(
            f"{path}: OpenQuake's first line, with the investigation_time, is missing; export the curve again, "
            "or give the time span with hazard.years (--years)"
        )
    kind = kind or re.match(r"[#\s]*(mean|quantile-[\d.]+|rlz-\d+)", comment, re.IGNORECASE)
    kind = kind or re.search(r"(mean|quantile[-_]0\.\d+|rlz-\d+)", path.name)
    statistic = kind[1].casefold() if kind else "unnamed"
    quantile = re.fullmatch(r"quantile[-_](0?\.\d+)", statistic)
    named = im[1] if im else heading if heading.casefold() != "poe" else ""
    return named, float(quantile[1]) if quantile else statistic, years


def _usgs_table(
    path: Path, curve: tuple[list[float], list[float]], declared: Declared
) -> tuple[str, str, float | None]:
    """It holds mean annual rates, and only its name or folder gives the IM."""
    doubtful = declared.values is None and levels_off_under(1, *curve)
    if (doubtful or declared.values == "probability") and not declared.years:
        raise InputError(
            f"{path}: its values level off just under 1, as probabilities do; give their time span with hazard.years "
            "(--years), or say 'values: rate' (--values rate) if they are annual rates"
        )
    named = next((part for part in path.parts[:-3:-1] if agency_im(part)[0].kind in _IN_NAMES), "")
    return named, MEAN, declared.years if doubtful or declared.values == "probability" else None


def read_usgs_json(path: Path, text: str) -> list[Published]:
    """The answers of the Unified Hazard Tool and of its successor: mean annual rates."""
    try:
        answer = json.loads(text)
        response = answer["response"]
        if isinstance(response, dict):
            place = answer.get("request") or response["metadata"]
            return [_usgs(path, place, one["imt"], one["data"], None) for one in response["hazardCurves"]]
        return [
            _usgs(path, meta, meta["imt"], one["data"], meta.get("xvals") or meta["xvalues"])
            for one in response
            for meta in [one["metadata"]]
        ]
    except (ValueError, KeyError, TypeError, AttributeError, IndexError, RecursionError) as error:
        raise InputError(f"{path}: not the JSON of a USGS hazard curve ({error!r:.80}); download it again") from None


def _usgs(path: Path, place: Any, imt: Any, data: list[Any], levels: list[float] | None) -> Published:
    # The other components are the shares of each type of source.
    (total,) = (one for one in data if one.get("component", "Total") == "Total")
    values = total.get("yvals") or total.get("yvalues") or total["values"]["ys"]
    curve = list(map(float, levels or total["values"]["xs"])), list(map(float, values))
    return published(
        path, Site("", float(place["longitude"]), float(place["latitude"])), imt["value"], MEAN, curve, None
    )
