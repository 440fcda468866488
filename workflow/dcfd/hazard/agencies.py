"""The hazard files of OpenQuake, the USGS and New Zealand's national model."""

import json
import re
from pathlib import Path
from typing import Any

from dcfd.errors import InputError
from dcfd.files.table import Row, Table, has_columns, is_number, key
from dcfd.hazard.published import MEAN, Published, Site, im_in

_LEVEL = re.compile(r"(?:annual[ _])?poe\s*-\s*(\S+?)\s*g?", re.IGNORECASE)


def is_header(cells: list[str]) -> bool:
    """All three tables have a site to a row, and an IM level to a column."""
    return has_columns("lon", "lat")(cells) and sum(bool(is_number(c) or _LEVEL.fullmatch(c)) for c in cells) > 1


def read_by_site(table: Table) -> list[Published]:
    levels = {
        column: table.parse(found[1] if (found := _LEVEL.fullmatch(name)) else name, f"{table.path}, the header")
        for column, name in enumerate(table.header)
        if is_number(name) or _LEVEL.fullmatch(name)
    }
    heading, curves = table.header[next(iter(levels))], []
    for row in table.rows:
        site = Site(
            table.text(row, table.find("name", "custom_site_id")),
            *(table.number(row, table.column(name)) for name in ("lon", "lat")),
        )
        years: float | None = None
        if key(heading).startswith("annual"):
            im, statistic, years = _new_zealand(table, row)
        elif is_number(heading):
            # A USGS table holds mean annual rates, and only its name or folder gives the IM.
            im, statistic = "/".join(table.path.parts[:-3:-1]), MEAN
        else:
            im, statistic, years = _openquake(table)
        kind, period = im_in(im)
        to_ours = 0.01 if kind == "PGV" else 1.0  # all give it in cm/s
        values = [table.number(row, column) for column in levels]
        curves.append(
            Published(
                table.path,
                site,
                kind or im * (not is_number(heading)) or None,
                period,
                statistic,
                [x * to_ours for x in levels.values()],
                values,
                years,
            )
        )
    return curves


def _new_zealand(table: Table, row: Row) -> tuple[str, str | float, float]:
    statistic = table.text(row, table.column("statistic")).casefold()
    quantile = table.parse(statistic, table.where(row)) if is_number(statistic) else statistic
    return table.text(row, table.column("period")), quantile, 1.0


def _openquake(table: Table) -> tuple[str, str | float, float]:
    comment = " ".join(cell for row in table.preamble for cell in row.cells)
    years = re.search(r"investigation_time=(\d+(?:\.\d+)?)", comment, re.IGNORECASE)
    im, kind = (re.search(rf"{name}=['\"]([^'\"]+)", comment, re.IGNORECASE) for name in ("imt", "kind"))
    if not years or not float(years[1]) or not im:
        raise InputError(
            f"{table.path}: OpenQuake's first line, with investigation_time and imt, is missing; export the curve again"
        )
    statistic = kind[1].casefold() if kind else "unnamed"
    quantile = re.fullmatch(r"quantile-(0?\.\d+)", statistic)
    return im[1], float(quantile[1]) if quantile else statistic, float(years[1])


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
    kind, period = im_in(imt["value"])
    im = [float(x) * (0.01 if kind == "PGV" else 1) for x in levels or total["values"]["xs"]]
    site = Site("", float(place["longitude"]), float(place["latitude"]))
    return Published(path, site, kind or imt["value"], period, MEAN, im, [float(value) for value in values])
