"""From hazard files to the hazard of one site and one IM."""

import math
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from statistics import NormalDist

import numpy as np

from dcfd.errors import InputError, Problems, suggestion
from dcfd.files.table import read_table
from dcfd.files.text import decode, read_bytes
from dcfd.hazard import agencies, plain
from dcfd.hazard.curves import Tabulated
from dcfd.hazard.published import MEAN, Published, Site
from dcfd.hazard.site import Hazard, with_statistic
from dcfd.intensity.measure import SAME_PERIOD, Measure, parse

SAME_PLACE = 0.011  # degrees, about a kilometre
Place = str | tuple[float, float] | None


def read_hazard(
    *paths: str | PathLike[str],
    im: str | None = None,
    site: Place = None,
    statistic: str | None = None,
    beta_uh: float | None = None,
    years: float | None = None,
) -> Hazard:
    """The hazard in OpenQuake, USGS, New Zealand or plain files. The arguments are the keys of a study's `hazard`."""
    curves = read_curves([Path(path) for path in paths], years)
    return pick(curves, parse(im) if im else None, site, statistic, beta_uh)


def read_curves(paths: Sequence[Path], years: float | None) -> list[Published]:
    problems, curves = Problems(), []
    for path in paths:
        with problems.collect():
            data = read_bytes(path)
            if not data.startswith(b"PK") and (text := decode(data)).lstrip().startswith("{"):
                found = agencies.read_usgs_json(path, text)
            else:
                table = read_table(path, lambda cells: agencies.is_header(cells) or plain.is_header(cells), data)
                found = (
                    agencies.read_by_site(table) if agencies.is_header(table.header) else plain.read_plain(table, years)
                )
            if not found:
                raise InputError(f"{path}: holds no curve; get the file again")
            if years and (stated := found[0].years) and stated != years:
                raise InputError(f"{path}: is for {stated:g} years but hazard.years is {years:g}; remove hazard.years")
            curves += found
    problems.raise_any()
    return curves


def pick(
    curves: list[Published], im: Measure | None, site: Place, statistic: str | None, beta_uh: float | None
) -> Hazard:
    name = str(curves[0].path) + " and the other files" * (len({curve.path for curve in curves}) > 1)
    weights = _periods(name, curves := _at_site(name, curves, site), im)
    curves = [curve for curve in curves if curve.label in weights]
    offered = [
        s
        for s in dict.fromkeys(c.statistic for c in curves)
        if {c.label for c in curves if c.statistic == s} == set(weights)
    ]

    def curve(wanted: str | float | None) -> Tabulated:
        found = [one for one in curves if one.statistic == wanted]
        if len(found) > len(weights):
            raise InputError(f"{name}: there are several curves for {found[0].label} at this site; keep one (one Vs30)")
        return found[0].curve() if len(found) == 1 else _between([(one.curve(), weights[one.label]) for one in found])

    statistic = statistic or ("mean" if MEAN in offered else "median" if 0.5 in offered else None)
    wanted = None if None in offered else MEAN if statistic == "mean" else 0.5
    if wanted not in offered:
        mend = "a mean curve already contains beta_uh, so use 'statistic: mean'" if MEAN in offered else "give that one"
        raise InputError(
            f"{name}: has no {statistic or 'mean or median'} curve, only {', '.join(map(str, offered))}; {mend}"
        )
    warnings = [warning for one in curves if one.statistic == wanted for warning in one.warnings]
    if len(weights) > 1:
        warnings.append(f"the hazard for {im} is interpolated between {' and '.join(weights)}")
    quantiles = [q for q in offered if isinstance(q, float) and 0 < q < 1]
    lows, highs = [q for q in quantiles if q < 0.5], [q for q in quantiles if q > 0.5]
    if statistic == "median" and beta_uh is None and lows and highs:
        low, high = min(lows, key=lambda q: abs(q - 0.16)), min(highs, key=lambda q: abs(q - 0.84))
        # The 16% and 84% curves count as two standard deviations apart, as in the papers.
        sigmas = (NormalDist().inv_cdf(high) - NormalDist().inv_cdf(low)) / NormalDist().inv_cdf(0.84)
        return Hazard(curve(wanted), quantiles=(curve(low), curve(high), sigmas), warnings=tuple(warnings))
    return with_statistic(Hazard(curve(wanted), warnings=tuple(warnings)), statistic, beta_uh)


def _at_site(name: str, curves: list[Published], place: Place) -> list[Published]:
    sites = list(dict.fromkeys(curve.site for curve in curves))

    def distance(site: Site) -> float:
        assert isinstance(place, tuple)
        return math.inf if site.lon is None or site.lat is None else math.dist(place, (site.lon, site.lat))

    if isinstance(place, str):
        matches = [s for s in sites if s.name.casefold() == place.casefold()]
        matches = matches or [s for s in sites if s.name.casefold().startswith(place.casefold())]
    else:
        matches = sites if place is None else [s for s in [min(sites, key=distance)] if distance(s) <= SAME_PLACE]
    if len(matches) != 1:
        cause = f"has {len(sites)} sites" if place is None else f"has {len(matches) or 'no'} sites like {place}"
        choices = suggestion(place if isinstance(place, str) else "", [str(site) for site in sites])
        raise InputError(f"{name}: {cause}; give 'site' as a name or as [longitude, latitude]: {choices}")
    return [curve for curve in curves if curve.site == matches[0]]


def _periods(name: str, curves: list[Published], im: Measure | None) -> dict[str, float]:
    """The label of the curve for `im`, or those on either side of its period with their weights."""
    kinds = {curve.label: curve for curve in curves}
    period = None if im is None else 0.0 if im.kind == "PGA" else im.periods[0] if im.kind == "Sa" else None

    def fits(curve: Published) -> bool:
        if im is None or curve.kind is None:
            return len(kinds) == 1
        if curve.kind == "Sa" and curve.period is None:  # a heading like 'sa_g' serves any mean of ordinates
            return im.unit == "g" and im.kind != "PGA"
        return curve.kind == im.kind and abs((curve.period or 0) - (period or 0)) <= SAME_PERIOD * (period or 0)

    if same := [label for label, curve in kinds.items() if fits(curve)]:
        return {min(same, key=lambda label: abs((kinds[label].period or 0) - (period or 0))): 1.0}
    known = sorted((curve.period, label) for label, curve in kinds.items() if curve.period is not None)
    below, above = (
        [one for one in known if period and one[0] < period],
        [one for one in known if period and one[0] > period],
    )
    if not (period and below and above):
        mend = "correct hazard.im, or add curves on both sides of its period" if im else "name the IM"
        raise InputError(f"{name}: is for {', '.join(kinds)}{f', not {im}' if im else ''}; {mend}")
    (short, first), (long, second) = below[-1], above[0]
    # Spectra are nearly straight in log-log space, and PGA has no place on a log axis of periods.
    share = math.log(period / short) / math.log(long / short) if short else period / long
    return {first: 1 - share, second: share}


def _between(parts: list[tuple[Tabulated, float]]) -> Tabulated:
    """Interpolates the uniform-hazard spectrum: the weighted mean of ln IM at each rate."""
    low, high = max(curve.rates[-1] for curve, _ in parts), min(curve.rates[0] for curve, _ in parts)
    rates = np.unique(np.concatenate([curve.rates for curve, _ in parts]))
    rates = rates[(rates >= low) & (rates <= high)]
    ln_im = sum(w * np.interp(-np.log(rates), -np.log(curve.rates), np.log(curve.knots)) for curve, w in parts)
    im, first = np.unique(np.exp(ln_im).round(12), return_index=True)
    return Tabulated(im, rates[first])
