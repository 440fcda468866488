"""Fits every limit state of every analysis: fragility.csv, and an IDA's capacities and percentile curves."""

from collections import Counter

import numpy as np

from dcfd.errors import FitError
from dcfd.files.write import Rows
from dcfd.fragility.ida import counted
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
    failed, drifts = np.array([run.status == "nonconverged" for run in responses.runs]), responses.max_drift
    if drifts is not None:
        failed &= drifts < (responses.analysis.structure.collapse_drift or 0) / 2
    if failed.any():
        warnings.append(
            f"{failed.sum()} runs failed to converge far below collapse and count as collapses, "
            "which understates capacity: look at the model, or give a shorter solver.time_step"
        )
    return warnings


def _scaling_warnings(responses: Responses, fit: str, state: str) -> list[str]:
    cases, warnings = responses.analysis.cases, []
    if fit == "ida":
        found, power = responses.capacities(responses.dcr[state]), responses.analysis.measure.exponent
        large, what = sum(found[c.label].im > c.im * LARGE_SCALE**power for c in cases), "records reach it only when"
    else:
        large, what = int((responses.scales[responses.planned] > LARGE_SCALE).sum()), "runs are"
        runs, motions = int(responses.planned.sum()), len({case.motion for case in cases})
        if runs > motions and fit != "stripes":
            warnings.append(
                f"the {runs} runs come from {motions} records but count as independent, so beta_uf may be too low"
            )
    return warnings + [
        f"{large} of the {what} scaled by more than {LARGE_SCALE:g}, which can bias the response"
    ] * bool(large)


def fits_of(index: int, responses: Responses) -> list[Fitted]:
    analysis, fitted = responses.analysis, []
    shared = analysis.warnings + run_warnings(responses)
    structures = {case.structure.name: case.structure for case in analysis.cases}.values()
    for fit in dict.fromkeys(analysis.spec.fits):
        for state in analysis.limit_states:
            own = dict.fromkeys(text for one in structures for key in ("", state) for text in one.warnings.get(key, []))
            fragility, warnings = None, [*shared, *_scaling_warnings(responses, fit, state), *own]
            try:
                fragility = responses.fit(fit, responses.dcr[state])
            except FitError as error:
                warnings.insert(0, f"no fit: {error}")
            counts = int(responses.planned.sum()), int(responses.collapse[responses.planned].sum())
            if fit == "ida":
                counts = (
                    len(analysis.cases),
                    sum(c.by_collapse for c in responses.capacities(responses.dcr[state]).values()),
                )
            fitted.append(
                Fitted(index, analysis.labels, fit, state, *counts, fragility, analysis.spec.beta_model, warnings)
            )
    return fitted


def _capacity_rows(runs: Responses) -> Rows:
    return [
        runs.analysis.labels
        | {"limit_state": state, "record": record, "capacity": None if one.censored else one.im}
        | {"lower": one.lower, "upper": one.upper, "censored": bool(one.censored)}
        | {"by_collapse": one.by_collapse, "resurrects": one.resurrects}
        for state, dcr in runs.dcr.items()
        for record, one in runs.capacities(dcr).items()
    ]


def _percentile_rows(runs: Responses) -> Rows:
    levels, rows = np.linspace(0, np.quantile(runs.im, 0.95), 41)[1:], []
    for state, dcr in runs.dcr.items():
        curves = {f"dcr_{p}": counted(runs.along(levels, dcr), p / 100) for p in (16, 50, 84)}
        rows += [
            runs.analysis.labels | {"limit_state": state, "im": im} | {name: curve[i] for name, curve in curves.items()}
            for i, im in enumerate(levels)
        ]
    return rows


def main(folder: Folder) -> None:
    responses: list[Responses] = folder.load("responses")
    fitted = [fit for index, runs in enumerate(responses) for fit in fits_of(index, runs)]
    curves = [runs for runs in responses if "ida" in runs.analysis.spec.fits]
    folder.write_table("capacities", [row for runs in curves for row in _capacity_rows(runs)])
    folder.write_table(
        "percentiles", [row for runs in curves if runs.analysis.spec.method == "ida" for row in _percentile_rows(runs)]
    )
    folder.write_table("fragility", [fit.row() for fit in fitted])
    folder.save("fits", fitted)
