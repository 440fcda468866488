"""Limit states that come in the wrong order, as after a brittle failure that only the severer one checks."""

from dataclasses import replace

from dcfd.diagnostics import Diagnostic
from dcfd.results.fits import Fitted

# From the mildest up, as NTC 2018 and EN 1998-3 name them.
SEQUENCES = (("SLO", "SLD", "SLV", "SLC"), ("DL", "SD", "NC"))
CLEARLY = 1.1  # a ratio of medians; separate fits of nearly the same capacities can cross by less


def with_order_warnings(fits: list[Fitted]) -> list[Fitted]:
    """The fits of one analysis. Each that is stronger than that of a severer limit state gets a warning."""
    medians = {
        (fitted.fit, fitted.limit_state): fitted.fragility.median
        for fitted in fits
        if fitted.fragility and fitted.fragility.decisive
    }
    return [replace(fitted, warnings=fitted.warnings + _order_warnings(fitted, medians)) for fitted in fits]


def _order_warnings(fitted: Fitted, medians: dict[tuple[str, str], float]) -> list[Diagnostic]:
    state = fitted.limit_state
    severer = [later for names in SEQUENCES if state in names for later in names[names.index(state) + 1 :]]
    rivals = [(medians[fitted.fit, later], later) for later in severer if (fitted.fit, later) in medians]
    if not rivals or (fitted.fit, state) not in medians:
        return []
    median = medians[fitted.fit, state]
    weakest, first = min(rivals)
    if median <= CLEARLY * weakest:
        return []
    text = (
        f"{state} is reached only after the severer {first}, at a median of {median:.3g} against {weakest:.3g}, "
        f"so its capacity is overstated: a building that has exceeded {first} has exceeded both"
    )
    return [Diagnostic("limit-states-out-of-order", text)]
