"""Turns the study's hazard section into the hazard that an analysis is checked against."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from numpy.typing import ArrayLike

from dcfd.arrays import Array
from dcfd.errors import InputError
from dcfd.hazard import Hazard, SecondOrder, power_law, spectra
from dcfd.hazard.curves import Curve
from dcfd.hazard.plain import read_plain
from dcfd.intensity.measure import parse
from dcfd.study.analyses import Analysis
from dcfd.study.hazard import SiteHazard
from dcfd.study.spectrum import Spectrum


def site_hazard(spec: SiteHazard, periods: Sequence[float]) -> Hazard:
    curve: Curve
    if spec.file:
        curve, heading = read_plain(spec.file, spec.years)
        if re.match("pga", heading, re.I) and parse(spec.im, periods).kind != "PGA":
            raise InputError(f"{spec.file} is for {heading}, not {spec.im}; correct hazard.im")
    elif spec.power_law:
        curve = power_law(spec.power_law.k0, spec.power_law.k)
    elif spec.second_order:
        curve = SecondOrder(**spec.second_order.model_dump())
    if spec.statistic is None:
        raise InputError("say which curve this is: add 'statistic: mean', or 'statistic: median' with beta_uh")
    if spec.statistic == "mean" and spec.beta_uh:
        raise InputError("a mean curve already contains beta_uh; remove beta_uh, or give the median curve")
    if spec.statistic == "median" and spec.beta_uh is None:
        raise InputError("a median curve needs its dispersion; add beta_uh (0 is allowed)")
    return Hazard(curve, spec.beta_uh if spec.statistic == "median" else None)


def im_mismatch(spec: SiteHazard, analysis: Analysis, periods: Sequence[float]) -> list[str]:
    """A warning if the hazard is for another IM and the analysis accepts that; an error if it does not."""
    ours, theirs = parse(analysis.im, periods), parse(spec.im, periods)
    if ours.matches(theirs):
        return []
    if not analysis.accept_hazard_im:
        raise InputError(
            f"the analysis uses {ours} but the hazard is for {theirs}; "
            "make them the same, or add 'accept_hazard_im: true' to the analysis"
        )
    if ours.unit != theirs.unit:
        raise InputError(f"{ours} is in {ours.unit} but the hazard's {theirs} in {theirs.unit}; change one")
    return [f"the fragility is in {ours} but the hazard in {theirs}, which the study accepts as the same"]


def hazard_for(spec: SiteHazard, analysis: Analysis, periods: Sequence[float]) -> Hazard:
    hazard = site_hazard(spec, periods)
    return replace(hazard, warnings=(*hazard.warnings, *im_mismatch(spec, analysis, periods)))


def design_spectrum(spec: Spectrum) -> Callable[[ArrayLike], Array]:
    if spec.ec8:
        return spectra.ec8(**spec.ec8.model_dump())
    if spec.ntc2018:
        return spectra.ntc2018(**spec.ntc2018.model_dump())
    if spec.asce7:
        return spectra.asce7(**spec.asce7.model_dump())
    assert spec.file
    return spectra.read_spectrum(spec.file)
