"""The IM-based check of Demand and Capacity Factor Design (DCFD)."""

import math
from dataclasses import asdict, dataclass, field, fields
from typing import Any

from dcfd.checks.confidence import Rates, draw_rates, without_sampling_error
from dcfd.checks.exceedance import exceedance
from dcfd.checks.risk import exp_or_inf, rate_second_order, relative_error
from dcfd.diagnostics import Diagnostic
from dcfd.errors import InputError
from dcfd.files.display import show_ratio
from dcfd.fragility import CloudCurve, Fragility, Lognormal
from dcfd.hazard import Hazard

FAR_ABOVE = 2.0  # the closed form over the integral, past which the tangent means nothing
_HOW_SURE = ("confidence", "rate_05", "rate_95", "required_confidence", "leaves_out")


def verdict_of(passed: bool | None, passed_integrated: bool | None) -> str:
    if passed is None:
        return "no verdict"
    if passed_integrated not in (None, passed):
        return "inconclusive"
    return "pass" if passed else "fail"


@dataclass
class Check:
    """One row of checks.csv. What could not be found is None, and a warning says why."""

    target_rate: float
    k: float | None = None
    beta_uh: float | None = None
    fd: float | None = None
    fc: float | None = None
    safety_ratio: float | None = None
    passed: bool | None = None
    rate_closed_form: float | None = None
    rate_integrated: float | None = None
    passed_integrated: bool | None = None
    warnings: list[Diagnostic] = field(default_factory=list)
    im_at_target: float | None = None
    mean_rate_integrated: float | None = None
    share_below_runs: float | None = None
    share_outside_hazard: float | None = None
    rate_second_order: float | None = None
    closed_form_error: float | None = None
    """Relative to the integral, as is the next."""
    second_order_error: float | None = None
    confidence: float | None = None
    """The probability that the rate is within its target."""
    rate_05: float | None = None
    rate_95: float | None = None
    required_confidence: float | None = None
    leaves_out: str = ""
    """What the confidence does not cover, in words."""

    @property
    def verdict(self) -> str:
        verdict = verdict_of(self.passed, self.passed_integrated)
        return "inconclusive" if verdict == "pass" and self.is_unsure else verdict

    @property
    def is_unsure(self) -> bool:
        """Whether the confidence falls short of what the limit state demands."""
        return (self.confidence or 0) < (self.required_confidence or 0)

    def row(self) -> dict[str, Any]:
        row = {column.name: getattr(self, column.name) for column in fields(self)} | {"warnings": list(self.warnings)}
        later = {name: row.pop(name) for name in _HOW_SURE}  # the first release's columns keep their places
        return row | {"verdict": self.verdict} | later


def check(
    fragility: Fragility | Lognormal,
    hazard: Hazard,
    target_rate: float,
    beta_uf: float | None = None,
    confidence: float | None = None,
) -> Check:
    """Set factored demand against factored capacity, and the integrated rate against the target.

    F_D = im_at_target exp(k beta_uh^2/2), and F_C = median exp(-k (beta^2 + beta_uf^2)/2).

    `beta_uf` is the whole epistemic dispersion of the capacity; by default the fit's own, or 0. A pass that is less
    sure than `confidence` is inconclusive.

    Source: Ebrahimian et al. (n.d.), eq. 2; Jalayer (2018), eqs. 2 and 4.
    Units: rates per year; F_D and F_C in the IM's unit, which the fragility and the hazard must share.
    Range: the factors assume a lognormal fragility, and a hazard near a power law. The integral assumes neither.
    """
    fit = fragility if isinstance(fragility, Fragility) else None
    if beta_uf is None:
        beta_uf = fit.beta_uf if fit else 0.0
    median = fragility.median
    beta = fragility.beta
    if not (0 < target_rate < math.inf and 0 < median < math.inf):
        raise InputError("the target rate and the median must be positive numbers")
    if not (0 <= beta < math.inf and 0 <= (beta_uf or 0) < math.inf):
        raise InputError("dispersions must be zero or more")
    if confidence is not None and not 0 < confidence < 1:
        raise InputError("the required confidence is a probability, such as 0.9")

    k = hazard.curve.tangent(median)
    beta_uh = hazard.beta_uh_at(median)
    im_at_target = hazard.curve.im_at(target_rate)
    rates = exceedance(fragility, hazard, im_at_target)
    result = Check(target_rate, k, beta_uh, im_at_target=im_at_target, required_confidence=confidence, **asdict(rates))
    if result.im_at_target is None:
        result.warnings.append(
            Diagnostic("target-beyond-hazard", "the hazard curve never reaches the target rate, so there is no verdict")
        )
    else:
        result.fd = result.im_at_target * exp_or_inf(k * beta_uh**2 / 2)
    if beta_uf is not None:
        result.fc = median * math.exp(-k * (beta**2 + beta_uf**2) / 2)
    result.rate_second_order = rate_second_order(hazard.curve, median, beta)
    result.closed_form_error = relative_error(result.rate_closed_form, result.rate_integrated)
    result.second_order_error = relative_error(result.rate_second_order, result.rate_integrated)

    if beta_uf is None:
        return result
    mean_rate = _add_confidence(result, fragility, hazard, beta_uf)
    if result.fd is not None and result.fc is not None:
        result.safety_ratio = result.fd / result.fc if result.fc else math.inf
    if result.safety_ratio is not None and (fit is None or fit.decisive):
        _decide(result, result.safety_ratio, mean_rate, beta_uf)
    elif fit and not fit.decisive:  # a fit that can give no verdict cannot say how sure one is
        result.confidence = result.rate_05 = result.rate_95 = None
    return result


def rates_behind(
    result: Check, fragility: Fragility | Lognormal, hazard: Hazard, beta_uf: float
) -> tuple[Rates, float, float]:
    """The rates that give a check its confidence; the modelling error in them; and the IM from which they count."""
    fit = fragility if isinstance(fragility, Fragility) else None
    fit_beta_uf = (fit.beta_uf or 0) if fit else 0.0
    if fit and fit.robust.sampling and beta_uf >= fit_beta_uf * (1 - 1e-9):
        posterior = fit.robust.sampling.draws()
        beta_model = math.sqrt(max(beta_uf**2 - fit_beta_uf**2, 0) + fit.robust.beta_model**2)
    else:
        posterior = without_sampling_error(fit.curve if fit else Lognormal(fragility.median, fragility.beta))
        beta_model = beta_uf
    has_integral = result.rate_integrated is not None
    start = hazard.curve.start if has_integral or not fit else max(hazard.curve.start, fit.im_range[0])
    return draw_rates(posterior, math.hypot(beta_model, result.beta_uh or 0), hazard.curve, start), beta_model, start


def _add_confidence(result: Check, fragility: Fragility | Lognormal, hazard: Hazard, beta_uf: float) -> float:
    """Returns the mean rate. Where the whole integral is withheld, that counts only the IMs that were run."""
    fit = fragility if isinstance(fragility, Fragility) else None
    has_integral = result.rate_integrated is not None
    rates, beta_model, start = rates_behind(result, fragility, hazard, beta_uf)
    # Earthquakes that are all rarer than the target cannot exceed it, however weak the building is.
    if has_integral or result.im_at_target is None or start < result.im_at_target:
        result.confidence = rates.confidence(result.target_rate)
        result.rate_05, result.rate_95 = rates.interval
    else:
        result.warnings.append(
            Diagnostic(
                "no-confidence",
                f"the verdict has no confidence, since every run is stronger than the IM at the target rate "
                f"({result.im_at_target:.3g}) and the risk below them is unknown: add weaker runs",
            )
        )
    result.mean_rate_integrated = rates.mean if has_integral else None
    left_out = {
        "modelling error (beta_model is 0)" if fit else "any error of the fragility (beta_uf is 0)": beta_model < 1e-6,
        "the spread of the hazard, of which a mean curve has only the average": hazard.statistic == "mean",
        "the hazard's own uncertainty (beta_uh is 0)": hazard.statistic == "median" and not result.beta_uh,
        "the bias of a cloud's straight line": bool(fit and isinstance(fit.curve, CloudCurve)),
        fit.leaves_out if fit else "": bool(fit),
        f"earthquakes below an IM of {start:.3g}": not has_integral,
    }
    result.leaves_out = "; ".join(text for text, applies in left_out.items() if applies)
    return rates.mean


def is_far_above(result: Check, mean_rate: float, beta_uf: float) -> bool:
    """Whether the hazard bends so much that the closed form means nothing, and the integral decides alone."""
    if result.rate_integrated is None:
        return False
    to_mean = exp_or_inf((result.k or 0) ** 2 * ((result.beta_uh or 0) ** 2 + beta_uf**2) / 2)
    closed_form = result.rate_closed_form or 0.0
    return closed_form > FAR_ABOVE * result.rate_integrated or closed_form * to_mean > FAR_ABOVE * mean_rate


def _decide(result: Check, safety_ratio: float, mean_rate: float, beta_uf: float) -> None:
    result.passed = safety_ratio <= 1
    within_target = mean_rate <= result.target_rate
    rates = f"{mean_rate:.3g} a year against a target of {result.target_rate:.3g}"
    if result.rate_integrated is None:
        if result.passed and not within_target:
            result.passed_integrated = False
            result.warnings.append(
                Diagnostic(
                    "checks-disagree",
                    f"the safety ratio is {show_ratio(safety_ratio)}, but even the part of the risk integral "
                    f"that can be trusted comes to {rates}, so the result is inconclusive",
                )
            )
    else:
        result.passed_integrated = within_target
        if result.passed != within_target and is_far_above(result, mean_rate, beta_uf):
            result.passed = within_target
            result.warnings.append(
                Diagnostic(
                    "checks-disagree",
                    "the hazard bends so much that its tangent gives over twice the integrated or the mean rate, so "
                    f"the integral decides ({rates}) and not the safety ratio of {show_ratio(safety_ratio)}",
                )
            )
        elif result.passed != within_target:
            result.warnings.append(
                Diagnostic(
                    "checks-disagree",
                    f"the two checks disagree, so the result is inconclusive: the safety ratio is "
                    f"{show_ratio(safety_ratio)}, but the mean integrated rate is {rates}",
                )
            )
    if result.is_unsure and verdict_of(result.passed, result.passed_integrated) == "pass":
        reached = "no known confidence" if result.confidence is None else f"a confidence of {result.confidence:.0%}"
        result.warnings.append(
            Diagnostic(
                "not-sure-enough",
                f"the check passes with {reached}, where the limit state demands "
                f"{result.required_confidence:.0%}, so the result is inconclusive",
            )
        )
