"""pygmm's ground-motion models, with their inputs checked. pygmm itself only warns, or gives NaN."""

import logging
import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import numpy as np

from dcfd.arrays import Array, floats
from dcfd.errors import InputError, suggestion

Inputs = tuple[tuple[str, Any], ...]
"""By pygmm's names."""

_OURS = {"mag": "magnitude", "dist_jb": "distance", "v_s30": "vs30"}
_MECHANISMS = {"strike-slip": "SS", "normal": "NS", "normal-oblique": "NS", "reverse": "RS", "reverse-oblique": "RS"}
# The models whose largest magnitude is lower for some mechanisms, as their papers give it.
_LARGEST = {
    "BooreStewartSeyhanAtkinson2014": {"NS": 7.0},
    "CampbellBozorgnia2014": {"NS": 7.5, "RS": 8.0},
    "ChiouYoungs2014": {"NS": 8.0, "RS": 8.0},
}
_RATIOS = ("GulerceAbrahamson2011",)  # of the vertical to the horizontal spectrum
_ROTD50 = (
    "AbrahamsonSilvaKamai2014",
    "BooreStewartSeyhanAtkinson2014",
    "CampbellBozorgnia2014",
    "ChiouYoungs2014",
    "Idriss2014",
)


@cache
def _models() -> dict[str, Any]:
    import pygmm  # slow to import

    classes = {name: one for name, one in vars(pygmm).items() if isinstance(one, type) and name not in _RATIOS}
    return {
        name: one for name, one in classes.items() if len(getattr(one, "INDICES_PSA", ())) and name in pygmm.__all__
    }


@dataclass(frozen=True)
class GroundMotionModel:
    name: str
    """pygmm's class."""

    def __post_init__(self) -> None:
        if self.name not in _models():
            raise InputError(
                f"pygmm has no model of spectra called '{self.name}'; {suggestion(self.name, list(_models()))}"
            )

    @property
    def component(self) -> str:
        return "RotD50" if self.name in _ROTD50 else "geomean"

    @property
    def period_range(self) -> tuple[float, float]:
        model = _models()[self.name]
        return float(model.PERIODS[model.INDICES_PSA].min()), float(model.PERIODS[model.INDICES_PSA].max())

    def inputs(self, given: Mapping[str, Any]) -> Inputs:
        """Those that it takes, from values under the study's names."""
        taken = {}
        if given.get("dist_x") is not None:  # pygmm would leave the hanging wall out
            given = {"on_hanging_wall": given["dist_x"] >= 0, **given}
        for key in ("dist_rup", "dist_hyp"):
            if given.get(key, math.inf) < given["distance"]:
                raise InputError(
                    f"a {key} of {given[key]:g} km is less than the distance of {given['distance']:g} km to the "
                    "rupture's projection, which cannot be; give each scenario its own"
                )
        for parameter in _models()[self.name].PARAMS:
            key, options = _OURS.get(parameter.name, parameter.name), getattr(parameter, "options", None)
            if (written := given.get(key)) is None:
                if parameter.required:
                    raise InputError(f"{self.name} needs '{key}'; add it under ground_motion, or to each scenario")
                continue
            value = _MECHANISMS.get(written, written) if key == "mechanism" else written
            if options and value not in options:
                known = (
                    [ours for ours, theirs in _MECHANISMS.items() if theirs in options]
                    if key == "mechanism"
                    else options
                )
                raise InputError(
                    f"{self.name} has no {key} '{written}'; {suggestion(str(written), list(map(str, known)))}"
                )
            taken[parameter.name] = value
        return tuple(taken.items())

    def outside(self, inputs: Inputs) -> list[str]:
        """The inputs that lie outside its range, with that range."""
        values, found = dict(inputs), []
        for parameter in _models()[self.name].PARAMS:
            key, value = _OURS.get(parameter.name, parameter.name), values.get(parameter.name)
            low, high = getattr(parameter, "min", None), getattr(parameter, "max", None)
            if key == "magnitude":
                high = _LARGEST.get(self.name, {}).get(values.get("mechanism", ""), high)
            if value is not None and low is not None and value < low:
                found.append(f"a {key} below {low:g}")
            elif value is not None and high is not None and value > high:
                found.append(f"a {key} above {high:g}")
        return found

    def predict(self, inputs: Inputs, periods: Array) -> tuple[Array, Array]:
        """The mean and the standard deviation of ln Sa in g. A period of zero is PGA."""
        (low, high), model = self.period_range, _evaluated(self.name, inputs)
        if beyond := [period for period in periods if period and not low * (1 - 1e-9) <= period <= high * (1 + 1e-9)]:
            raise InputError(
                f"{self.name} covers {low:g} to {high:g} s, and not {beyond[0]:.3g} s; "
                "narrow conditional.periods, or use another model"
            )
        within = np.clip(periods, low, high)
        means, sigmas = model.interp_ln_spec_accels(within), model.interp_ln_stds(within)
        if not periods.all():
            if model.INDEX_PGA is None:
                raise InputError(f"{self.name} does not predict PGA; use an Sa, or another model")
            means, sigmas = np.where(periods, means, np.log(model.pga)), np.where(periods, sigmas, model.ln_std_pga)
        if not np.isfinite([means, sigmas]).all():
            raise InputError(f"{self.name} gives no number for {dict(inputs)}; check these inputs")
        return floats(means), floats(sigmas)


@lru_cache(maxsize=4096)
def _evaluated(name: str, inputs: Inputs) -> Any:
    import pygmm

    logging.disable(logging.WARNING)  # its warnings repeat those of `outside`, with their values left out
    try:
        with warnings.catch_warnings(action="ignore"):
            return _models()[name](pygmm.Scenario(**dict(inputs)))
    except (TypeError, ValueError, NotImplementedError) as error:
        optional = [_OURS.get(p.name, p.name) for p in _models()[name].PARAMS if p.name not in dict(inputs)]
        raise InputError(f"{name} lacks an input ({error}); give one of {', '.join(optional)}") from None
    finally:
        logging.disable(logging.NOTSET)
