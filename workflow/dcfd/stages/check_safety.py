"""Sets each fragility against the hazard, and makes the further checks and tables that the study asks for."""

from collections import defaultdict

from dcfd.checks import Check, check
from dcfd.files.write import Rows
from dcfd.fragility import Lognormal
from dcfd.intensity.measure import parse
from dcfd.results.folder import Folder
from dcfd.results.plan import Planned
from dcfd.results.verdicts import Fitted, Verdict
from dcfd.stages import demands, losses, paper, rankings
from dcfd.stages.site import hazard_for, site_hazard
from dcfd.study.model import Study


def verdicts_of(study: Study, planned: list[Planned], fits: list[Fitted]) -> list[Verdict]:
    verdicts = []
    for site, spec in study.hazards.items():
        hazards = [hazard_for(spec, analysis.spec, analysis.structure.periods) for analysis in planned]
        for fitted in fits:
            hazard, measure = hazards[fitted.analysis], planned[fitted.analysis].measure
            target = study.limit_states[fitted.limit_state].target_rate
            result = check(fitted.fragility, hazard, target, fitted.beta_uf) if fitted.fragility else Check(target)
            result.warnings += fitted.warnings
            verdicts.append(Verdict(fitted, hazard, result, str(measure), measure.unit, site))
        for name, given in study.fragilities.items():
            hazard, measure, state = site_hazard(spec, ()), parse(spec.im), given.limit_state
            result = check(
                Lognormal(given.median, given.beta), hazard, study.limit_states[state].target_rate, given.beta_uf
            )
            fitted = Fitted(-1, {"analysis": name}, "given", state, 0, 0, None, 0.0, [])
            verdicts.append(Verdict(fitted, hazard, result, str(measure), measure.unit, site))
    return verdicts


def main(folder: Folder) -> None:
    study: Study = folder.load("study")
    verdicts = verdicts_of(study, folder.load("plan"), folder.load("fits"))
    tables: dict[str, Rows] = defaultdict(list)
    if study.losses or study.demands or any(analysis.ranking for analysis in study.analyses.values()):
        responses = folder.load("responses")
        losses.add_tables(tables, study, responses, verdicts)
        demands.add_tables(tables, study, responses)
        rankings.add_tables(tables, responses, folder.load("records").records, folder.load("intensities"))
    for name in (*losses.TABLES, *demands.TABLES, *rankings.TABLES):
        folder.write_table(name, tables[name])
    folder.write_table("checks", [verdict.row() for verdict in verdicts])
    paper.write_tables(folder, study.paper)
    folder.save("verdicts", verdicts)
