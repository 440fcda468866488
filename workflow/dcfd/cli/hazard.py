"""`dcfd hazard`: a hazard file as it is understood."""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from dcfd.cli.output import print_result
from dcfd.errors import InputError
from dcfd.hazard.agreement import RETURN_PERIODS, level_at
from dcfd.hazard.files import Place, at_site, pick, read_curves
from dcfd.hazard.published import Declared, Published, Site
from dcfd.hazard.site import Hazard
from dcfd.intensity.measure import parse


@dataclass(frozen=True)
class Choice:
    """The flags that say which curve of a file is meant, and what the file leaves unsaid."""

    path: Path
    im: str | None
    site: str | None
    beta_uh: float | None
    declared: Declared

    @property
    def place(self) -> Place:
        pair = re.fullmatch(r"\[?\s*(-?\d+\.?\d*)\s*,\s*(-?\d+\.?\d*)\s*\]?", self.site or "")
        return (float(pair[1]), float(pair[2])) if pair else self.site

    def curves(self) -> list[Published]:
        """Those of the site."""
        return at_site(str(self.path), read_curves([self.path], self.declared), self.place)

    def hazard(self, curves: list[Published]) -> Hazard:
        """A table that names no statistic is a mean curve, or a median one if beta_uh is given."""
        said = {curve.statistic for curve in curves}
        statistic = "median" if self.beta_uh is not None else "mean" if None in said and len(said) == 1 else None
        if self.beta_uh == 0 and said == {"mean"}:
            statistic = "mean"
        return pick(curves, parse(self.im) if self.im else None, None, statistic, self.beta_uh)


def print_hazard(choice: Choice, as_json: bool) -> None:
    """The chosen IM, or each IM of the file in turn."""
    groups: dict[object, list[Published]] = {}
    for curve in choice.curves():
        groups.setdefault(choice.im or curve.measure, []).append(curve)
    if as_json and len(groups) > 1:
        labels = ", ".join(group[0].measure.label for group in groups.values())
        raise InputError(f"{choice.path}: is for {labels}; name one with --im")
    for number, row in enumerate([_row(choice, group) for group in groups.values()]):
        print(end="\n" * bool(number))
        print_result(row, as_json)


def _row(choice: Choice, curves: list[Published]) -> dict[str, Any]:
    said = {curve.statistic for curve in curves}
    if choice.beta_uh is None and all(isinstance(one, float) for one in said):
        # A quantile needs more to be checked against, but it can be shown.
        shown = 0.5 if 0.5 in said else curves[0].statistic
        hazard = choice.hazard([replace(curve, statistic=None) for curve in curves if curve.statistic == shown])
        statistic = "median" if shown == 0.5 else f"quantile {shown}"
    else:
        statistic = (hazard := choice.hazard(curves)).statistic
    source = hazard.sources[0]
    measure, reading, (low, high) = source.measure, source.reading, hazard.im_range
    return {
        "im": choice.im or (measure.label if measure.kind else None),
        "component": measure.component,
        "damping": measure.damping,
        "site": str(source.site) if source.site != Site() else None,
        "unit": reading.unit or None,
        "converted_to": reading.our_unit or None,
        "values": reading.quantity,
        "years": reading.years,
        "statistic": statistic,
        "points": int(hazard.curve.knots.size),
        "im_min": low,
        "im_max": high,
        **{f"im_{years}": level_at(hazard.curve, years) for years in RETURN_PERIODS},
        "notes": "; ".join(reading.notes) or None,
        "warnings": list(hazard.warnings),
    }
