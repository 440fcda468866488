"""Fits every limit state of every analysis: fragility.csv."""

from collections import Counter

import numpy as np

from dcfd.errors import FitError
from dcfd.fragility import fit_cloud, fit_mca
from dcfd.results.folder import Folder
from dcfd.results.responses import Responses
from dcfd.results.verdicts import Fitted

EVENT_SHARE = 0.25
LARGE_SCALE = 4.0


def run_warnings(responses: Responses) -> list[str]:
    """What weakens every fit of these runs."""
    warnings = []
    cases = responses.analysis.cases
    events = Counter((c.metadata["event"], c.metadata.get("year")) for c in cases if c.metadata.get("event"))
    for (event, _), count in events.most_common(1):
        if count > max(EVENT_SHARE * len(cases), 2):
            warnings.append(
                f"one event ({event}) supplies {count} of the {len(cases)} records, so they are not independent"
            )
    if large := int((responses.scales > LARGE_SCALE).sum()):
        warnings.append(f"{large} runs are scaled by more than {LARGE_SCALE:g}, which can bias the response")
    failed, drifts = np.array([run.status == "nonconverged" for run in responses.runs]), responses.max_drift
    if drifts is not None:
        failed &= drifts < (responses.analysis.structure.collapse_drift or 0) / 2
    if failed.any():
        warnings.append(
            f"{failed.sum()} runs failed to converge far below collapse and count as collapses, "
            "which understates capacity: look at the model, or give a shorter solver.time_step"
        )
    return warnings


def fits_of(index: int, responses: Responses) -> list[Fitted]:
    analysis, fitted = responses.analysis, []
    shared = analysis.warnings + run_warnings(responses)
    for fit in dict.fromkeys(analysis.spec.fits):
        for state in analysis.limit_states:
            own = analysis.structure.warnings
            fragility, warnings = None, [*shared, *own.get("", []), *own.get(state, [])]
            try:
                fragility = (fit_mca if fit == "mca" else fit_cloud)(
                    responses.im, responses.dcr[state], responses.collapse
                )
            except FitError as error:
                warnings.insert(0, f"no fit: {error}")
            counts = len(responses.runs), int(responses.collapse.sum())
            fitted.append(
                Fitted(index, analysis.labels, fit, state, *counts, fragility, analysis.spec.beta_model, warnings)
            )
    return fitted


def main(folder: Folder) -> None:
    fitted = [fit for index, responses in enumerate(folder.load("responses")) for fit in fits_of(index, responses)]
    folder.save("fits", fitted)
    folder.write_table("fragility", [fit.row() for fit in fitted])
