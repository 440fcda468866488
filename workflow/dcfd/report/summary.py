"""The report's opening verdicts, and its closing account of records and provenance."""

from collections import Counter
from typing import Any

import yaml

from dcfd.files.display import grouped_warnings, show, show_ratio
from dcfd.records.sources import Library
from dcfd.report.page import Page
from dcfd.results.responses import Responses
from dcfd.results.verdicts import Verdict
from dcfd.study.model import Study

_WORDS = {"pass": "is met", "fail": "is not met", "inconclusive": "is inconclusive", "no verdict": "has no verdict"}


def verdict_chapter(page: Page, study: Study, verdicts: list[Verdict], library: Library) -> None:
    page.heading("Verdicts")
    for state in study.limit_states:
        if own := [verdict for verdict in verdicts if verdict.fitted.limit_state == state]:
            _headline(page, state, own)
    for note in study.report.notes:
        page.text(note, "note")
    if library.excluded:
        page.text(f"The study excludes these records: {', '.join(library.excluded)}.", "note")
    for names, text in grouped_warnings({verdict.name: verdict.check.warnings for verdict in verdicts}):
        page.add("flag", style="warning", lead=f"Warning ({names}):", text=f"{text}.")
    page.table([_row(verdict) for verdict in verdicts])
    unmodelled = [name for name, analysis in study.analyses.items() if not analysis.beta_model]
    page.text(
        "A limit state is met when the factored demand F_D is at most the factored capacity F_C. Rates are per year; "
        "the mean rate adds the epistemic terms to the integrated one, and is the second check against the target."
        + (
            f" No modelling uncertainty is included for {', '.join(unmodelled)} (beta_model = 0): there, beta_uf "
            "is the sampling error of the fit alone."
            if unmodelled
            else ""
        )
    )


def _headline(page: Page, state: str, verdicts: list[Verdict]) -> None:
    decided = [verdict for verdict in verdicts if verdict.check.passed is not None]
    outcomes = {verdict.check.verdict for verdict in decided} or {"no verdict"}
    outcome = outcomes.pop() if len(outcomes) == 1 else "inconclusive"
    parts = [
        f"{v.title} gives a safety ratio of {show_ratio(v.check.safety_ratio)} ({v.check.verdict})" for v in decided
    ]
    text = f"Against a target of once in {1 / verdicts[0].check.target_rate:,.0f} years, {'; '.join(parts)}."
    if count := len({warning for verdict in decided or verdicts for warning in verdict.check.warnings}):
        text = (text if decided else "") + f" Read the {count} warning{'s' * (count > 1)} below."
    page.add("flag", style=outcome.replace(" ", "-"), lead=f"{state} {_WORDS[outcome]}.", text=text)


def _row(verdict: Verdict) -> dict[str, Any]:
    check = verdict.check
    return {
        "analysis": verdict.title,
        "limit state": verdict.fitted.limit_state,
        "IM": f"{verdict.im}, {verdict.unit}",
        "F_D": check.fd,
        "F_C": check.fc,
        "F_D/F_C": show_ratio(check.safety_ratio),
        "verdict": check.verdict,
        "target rate": check.target_rate,
        "closed-form rate": check.rate_closed_form,
        "integrated rate": check.rate_integrated,
        "mean rate": check.mean_rate_integrated,
    }


def records_chapter(page: Page, library: Library, responses: list[Responses]) -> None:
    page.heading("Records and runs")
    rows = []
    for one in responses:
        statuses = Counter(run.status for run in one.runs)
        rows.append(
            one.analysis.labels
            | {"method": one.analysis.spec.method, "records": len(one.analysis.cases), "time histories": len(one.runs)}
            | {"collapsed": statuses["collapsed"], "not converged": statuses["nonconverged"]}
            | {"scale factors": f"{show(one.scales.min())} to {show(one.scales.max())}"}
        )
    page.table(rows)
    page.table(
        [
            {"record": r.id} | {k: f"{v:g}" if isinstance(v, float) else v for k, v in r.metadata.items()}
            for r in library.records
        ],
        f"The {len(library.records)} records",
    )
    skipped = [{"file": name, "reason": reason} for name, reason in library.skipped.items()]
    page.table(skipped, f"The {len(skipped)} files and channels that were left out")


def provenance_chapter(page: Page, provenance: dict[str, Any]) -> None:
    page.heading("Provenance")
    page.text(", ".join(f"{name} {version}" for name, version in provenance["versions"].items()) + ".")
    titles = {
        "study": "The study, with its defaults filled in",
        "files": "SHA-256 of the input files",
        "records": "Content digests of the record components",
        "systems": "Content digests of the models, which name their runs",
        "seeds": "Seeds",
    }
    for key, title in titles.items():
        if provenance.get(key):
            page.add(
                "code", title=title, text=yaml.safe_dump(provenance[key], sort_keys=False, default_flow_style=None)
            )
