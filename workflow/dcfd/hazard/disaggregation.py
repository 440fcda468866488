"""Disaggregations by magnitude and distance, from OpenQuake's CSV files and the USGS's JSON."""

import json
import math
import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from dcfd.errors import InputError
from dcfd.files.table import Table, has_columns, read_table
from dcfd.files.text import decode, read_bytes

Bins = dict[tuple[float, float], float]
"""The weight of each magnitude and rupture distance in km. They add up to 1."""


@dataclass(frozen=True)
class Disaggregation:
    """Of the exceedances of one level of one IM."""

    path: Path
    im: str
    period: float | None
    """s: zero for PGA, and None for an IM that is no ordinate of a spectrum."""
    level: float | None
    """g."""
    rate: float | None
    """A year."""
    site: tuple[float, float] | None
    bins: Bins


def read_disaggregations(path: Path) -> list[Disaggregation]:
    """Every IM and level of a file."""
    data = read_bytes(path)
    is_json = not data.startswith(b"PK") and decode(data).lstrip().startswith("{")
    found = _usgs(path, decode(data)) if is_json else _openquake(read_table(path, has_columns("mag", "dist"), data))
    if not (filled := [one for one in found if one.bins]):
        raise InputError(f"{path}: no magnitude and distance contributes; disaggregate a level that the site reaches")
    return filled


def _period(im: str) -> float | None:
    if found := re.fullmatch(r"SA\(?(\d+)(?:[.P](\d*))?\)?", im.upper()):
        return float(f"{found[1]}.{found[2] or 0}")
    return 0.0 if im.upper() == "PGA" else None


def _normalised(bins: Bins) -> Bins:
    total = sum(bins.values())
    return {place: weight / total for place, weight in bins.items() if weight > 0}


def _openquake(table: Table) -> list[Disaggregation]:
    """A bin holds a probability, and rates add up over its epsilons, places and regions."""
    if None in (table.find("mag"), table.find("dist")):
        raise InputError(f"{table.path}: has no columns mag and dist; use OpenQuake's Mag_Dist or Mag_Dist_Eps output")
    stated = ", ".join(cell for row in table.preamble for cell in row.cells)
    years, lon, lat = (_stated(stated, name) for name in ("investigation_time", "lon", "lat"))
    magnitude, distance, level = table.column("mag"), table.column("dist"), table.find("iml")
    # In older versions the first line may name the IM, and the last column, `poe`, is the bin's probability.
    named, old = re.search(r"\bimt='(.+?)'", stated), table.keys[-1] == "poe"
    im, poe = table.find("imt") if named else table.column("imt"), None if old else table.find("poe")
    weights = _one_realisation(table) if old else _realisations(table, stated)
    whole_level, whole_poe = _stated(stated, "iml"), _stated(stated, "poe")
    groups: dict[tuple[str, float | None, float | None], Bins] = defaultdict(lambda: defaultdict(float))
    for row in table.rows:
        name = table.text(row, im) or (named[1] if named else "")
        bins = groups[name, table.optional(row, level) or whole_level, table.optional(row, poe) or whole_poe]
        for column, weight in weights.items():
            if not 0 <= (probability := table.number(row, column)) < 1:
                raise InputError(
                    f"{table.where(row)}: {probability:g} is no probability; use the file as it was written"
                )
            bins[table.number(row, magnitude), table.number(row, distance)] -= weight * math.log1p(-probability)
    return [
        Disaggregation(
            path=table.path,
            im=name,
            period=_period(name),
            level=iml,
            rate=-math.log1p(-exceeded) / years if years and exceeded and exceeded < 1 else None,
            site=None if lon is None or lat is None else (lon, lat),
            bins=_normalised(bins),
        )
        for (name, iml, exceeded), bins in groups.items()
    ]


def _stated(text: str, name: str) -> float | None:
    found = re.search(rf"\b{name}=(-?[\d.]+(?:e-?\d+)?)", text, re.IGNORECASE)
    return float(found[1]) if found else None


def _one_realisation(table: Table) -> dict[int, float]:
    if len({table.text(row, table.find("rlz")) for row in table.rows}) > 1:
        raise InputError(f"{table.path}: has several realisations and no weights; keep one, or export the mean")
    return {table.column("poe"): 1.0}


def _realisations(table: Table, stated: str) -> dict[int, float]:
    """The columns of probabilities, with their weights."""
    if (mean := table.find("mean")) is not None:
        return {mean: 1.0}
    columns = [n for n, name in enumerate(table.keys) if re.fullmatch(r"rlz_?\d+", name)]
    listed = re.search(r"\bweights=\[([^\]]*)\]", stated)
    weights = [1.0] if len(columns) == 1 else [float(one) for one in listed[1].split(",")] if listed else []
    if not columns or len(weights) != len(columns):
        raise InputError(f"{table.path}: has no column 'mean', nor realisations with their weights; export the mean")
    return dict(zip(columns, weights, strict=True))


def _usgs(path: Path, text: str) -> list[Disaggregation]:
    try:
        document = json.loads(text)
        response = document["response"]
        entries = response["disaggs"] if isinstance(response, dict) else response
        return [_usgs_entry(path, entry, document.get("request") or {}) for entry in entries]
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, AttributeError, StopIteration) as error:
        raise InputError(f"{path}: not a whole disaggregation of the USGS ({error!r}); download it again") from None


def _usgs_entry(path: Path, entry: dict[str, Any], request: dict[str, Any]) -> Disaggregation:
    about = request | entry | entry.get("metadata", {})
    total = next(one for one in entry["data"] if one["component"] == "Total")
    if not total.get("data"):
        raise InputError(f"{path}: has a summary but no bins; ask the USGS's service for them with out=DISAGG_DATA")
    bins: Bins = defaultdict(float)
    for one in total["data"]:
        bins[float(one["m"]), float(one["r"])] += sum(part["value"] for part in one["εdata"])
    targets = next(block["data"] for block in total["summary"] if block["name"].endswith("aggregation targets"))
    by_unit, im = {one["units"]: one["value"] for one in targets}, about["imt"]["value"]
    site = (about["longitude"], about["latitude"]) if "longitude" in about else None
    return Disaggregation(path, im, _period(im), by_unit.get("g"), 1 / by_unit["yrs"], site, _normalised(bins))


def between(found: list[Disaggregation], places: list[float], place: float) -> Bins:
    """The weights at a level or a return period: linear in its logarithm between those at hand, and held beyond."""
    order, bins = np.argsort(places), defaultdict[tuple[float, float], float](float)
    for n, index in enumerate(order):
        share = float(np.interp(math.log(place), np.log(places)[order], np.arange(order.size) == n))
        for key, weight in found[index].bins.items() if share else ():
            bins[key] += share * weight
    return bins
