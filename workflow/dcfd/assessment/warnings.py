"""What about the runs themselves weakens a fit."""

from dcfd.assessment.runs import capacities
from dcfd.results.responses import METADATA, Responses

EVENT_SHARE = 0.25
LARGE_SCALE = 4.0


def run_warnings(responses: Responses) -> list[str]:
    """Those that concern every fit of these runs."""
    return [*_one_event(responses), *_early_nonconvergence(responses)]


def _one_event(responses: Responses) -> list[str]:
    records = responses.records
    if METADATA + "event" not in records:
        return []
    events = records.reindex(columns=[METADATA + "event", METADATA + "year"]).dropna(subset=METADATA + "event")
    counts = events.groupby(list(events.columns), sort=False, dropna=False).size()
    if counts.empty or counts.max() <= max(EVENT_SHARE * len(records), 2):
        return []
    event = counts.index.get_level_values(0)[int(counts.argmax())]
    return [f"one event ({event}) supplies {counts.max()} of the {len(records)} records, so they are not independent"]


def _early_nonconvergence(responses: Responses) -> list[str]:
    if not responses.doubtful.any():
        return []
    return [
        f"{responses.doubtful.sum()} runs failed to converge far below collapse and count as collapses, "
        "which understates capacity: look at the model, or give a shorter solver.time_step"
    ]


def scaling_warnings(responses: Responses, fit: str, state: str) -> list[str]:
    """Those about records that are scaled far."""
    records, warnings = responses.records, []
    if fit in ("ida", "guided"):
        found = capacities(responses.runs, responses.dcr(state))
        most = LARGE_SCALE**responses.subject.measure.exponent
        large = sum(found[record].im > im * most for record, im in zip(records["record"], records["im"], strict=True))
        what = "records reach it only when"
    else:
        large, what = int((responses.values("scale")[responses.planned] > LARGE_SCALE).sum()), "runs are"
    if large:
        warnings.append(f"{large} of the {what} scaled by more than {LARGE_SCALE:g}, which can bias the response")
    return warnings
