"""Sets each fragility against the hazard: checks.csv."""

from dcfd.checks import Check, check
from dcfd.results.folder import Folder
from dcfd.results.plan import Planned
from dcfd.results.verdicts import Fitted, Verdict
from dcfd.stages.site import hazard_for
from dcfd.study.model import Study


def verdicts_of(study: Study, planned: list[Planned], fits: list[Fitted]) -> list[Verdict]:
    hazards = [hazard_for(study.hazard, analysis.spec, analysis.structure.periods) for analysis in planned]
    verdicts = []
    for fitted in fits:
        hazard, measure = hazards[fitted.analysis], planned[fitted.analysis].measure
        target = study.limit_states[fitted.limit_state].target_rate
        result = check(fitted.fragility, hazard, target, fitted.beta_uf) if fitted.fragility else Check(target)
        result.warnings += fitted.warnings
        verdicts.append(Verdict(fitted, hazard, result, str(measure), measure.unit))
    return verdicts


def main(folder: Folder) -> None:
    verdicts = verdicts_of(*(folder.load(name) for name in ("study", "plan", "fits")))
    folder.save("verdicts", verdicts)
    folder.write_table("checks", [verdict.row() for verdict in verdicts])
