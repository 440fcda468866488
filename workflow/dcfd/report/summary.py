"""The report's opening verdicts, and its closing provenance."""

from collections import Counter
from itertools import product
from typing import Any

import yaml

from dcfd.checks.intensity_based import verdict_of
from dcfd.files.display import show_ratio, title_of
from dcfd.files.write import Rows
from dcfd.records.sources import Library
from dcfd.report.page import Page
from dcfd.results.verdicts import Verdict
from dcfd.study.model import Study
from dcfd.study.paper import Paper

_WORDS = {"pass": "safe enough", "fail": "not safe enough", "inconclusive": "inconclusive", "no verdict": "no verdict"}


def verdict_chapter(
    page: Page, study: Study, verdicts: list[Verdict], library: Library, tables: dict[str, Rows]
) -> None:
    page.heading("Verdicts")
    if study.paper and study.paper.caveat:
        page.text(study.paper.caveat, "note")
    for site, state in product(study.hazards, study.limit_states):
        own = [verdict for verdict in verdicts if (verdict.site, verdict.fitted.limit_state) == (site, state)]
        further = [row for row in _further_checks(tables) if (row.get("site", ""), row["limit_state"]) == (site, state)]
        lead = state + f" at {site}" * bool(site)
        single = [verdict for verdict in own if not verdict.swept]
        if single or any("variant" not in row for row in further):
            _headline(page, lead, single, [row for row in further if "variant" not in row])
        if counts := Counter(verdict.check.verdict for verdict in own if verdict.swept):
            text = ", ".join(f"{count} {outcome}" for outcome, count in counts.most_common())
            page.add("flag", style="note", lead=f"{lead}, over the sweep:", text=f"{text}.")
    for note in study.report.notes:
        page.text(note, "note")
    if library.excluded:
        page.text(f"The study excludes these records: {', '.join(library.excluded)}.", "note")
    demands = {f"{title_of(row)} {row['limit_state']}": row["warnings"] for row in tables.get("demand_checks", [])}
    page.warnings({verdict.name: verdict.check.warnings for verdict in verdicts} | demands)
    page.table([_row(verdict) for verdict in verdicts], f"The {len(verdicts)} checks" * (len(verdicts) > 40))
    ims = {f"{v.fitted.labels['analysis']}: {v.im} [{v.unit}]": None for v in verdicts if not v.swept}
    if ims:
        page.text(f"F_D and F_C are in each analysis's IM. {'; '.join(ims)}.")
    unmodelled = [name for name, analysis in study.analyses.items() if not analysis.beta_model]
    page.text(
        "A check passes when the factored demand F_D is at most the factored capacity F_C. Rates are per year; "
        "the mean rate adds the epistemic terms to the integrated one, and is the second check against the target."
        + (
            f" No modelling uncertainty is included for {', '.join(unmodelled)} (beta_model = 0): there, beta_uf "
            "is the sampling error of the fit alone."
            if unmodelled
            else ""
        )
    )


def _further_checks(tables: dict[str, Rows]) -> Rows:
    """The demand-based and loss-based checks, which have a say in a limit state's headline too."""
    rows = [row | {"name": f"the demand-based check {row['demand']}"} for row in tables.get("demand_checks", [])]
    for row, kind in product(tables.get("loss_checks", []), ("intensity", "risk")):
        rows.append(row | {"name": f"the {kind}-based loss check", "verdict": verdict_of(row[f"passed_{kind}"], None)})
    return rows


def _headline(page: Page, lead: str, verdicts: list[Verdict], further: Rows) -> None:
    decided = [verdict for verdict in verdicts if verdict.check.passed is not None]
    others = [row for row in further if row["verdict"] != "no verdict"]
    outcomes = {verdict.check.verdict for verdict in decided} | {row["verdict"] for row in others} or {"no verdict"}
    outcome = outcomes.pop() if len(outcomes) == 1 else "inconclusive"
    parts = [
        f"{v.title} gives a safety ratio of {show_ratio(v.check.safety_ratio)} ({v.check.verdict})" for v in decided
    ]
    parts += dict.fromkeys(f"{row['name']} says {row['verdict']}" for row in others)
    target = verdicts[0].check.target_rate if verdicts else further[0]["target_rate"]
    text = f"Against a target of once in {1 / target:,.0f} years, {'; '.join(parts)}." * bool(parts)
    if count := len({warning for verdict in decided or verdicts for warning in verdict.check.warnings}):
        text += f" Read {f'its {count} warnings' if count > 1 else 'its warning'} below."
    page.add("flag", style=outcome.replace(" ", "-"), lead=f"{lead}: {_WORDS[outcome]}.", text=text)


def _row(verdict: Verdict) -> dict[str, Any]:
    check = verdict.check
    return {
        "analysis": verdict.title,
        "limit state": verdict.fitted.limit_state,
        "F_D": check.fd,
        "F_C": check.fc,
        "F_D/F_C": show_ratio(check.safety_ratio),
        "verdict": check.verdict,
        "target rate": check.target_rate,
        "closed-form rate": check.rate_closed_form,
        "second-order rate": check.rate_second_order,
        "integrated rate": check.rate_integrated,
        "mean rate": check.mean_rate_integrated,
    }


def paper_chapter(page: Page, paper: Paper, written: dict[str, tuple[str, Rows]]) -> None:
    page.heading("Beside the paper")
    page.text(f"{paper.citation} These tables are in paper/ as CSV, Markdown and LaTeX.")
    for caption, rows in written.values():
        page.text(caption)
        page.table(rows)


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
