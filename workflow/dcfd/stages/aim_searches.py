"""Fits the clouds from which the Cloud-to-IDA searches take their aim."""

from dataclasses import replace

from dcfd.errors import FitError
from dcfd.fragility.cloud import regress
from dcfd.results.folder import Folder
from dcfd.results.responses import Responses
from dcfd.search.cloud_to_ida import Aim, CloudToIda
from dcfd.stages.assess_damage import gather

SLOPES = (0.5, 2.5)  # a regression on a few runs can give a slope that no IDA curve has


def aims_of(cloud: Responses) -> dict[tuple[str, str], tuple[Aim, ...]]:
    analysis, lines = cloud.analysis, []
    for dcr in cloud.dcr.values():
        usable = ~cloud.collapse & (dcr > 0)
        try:
            line = regress(cloud.im[usable], dcr[usable])
            lines.append(line if line.b > 0.1 else None)
        except FitError:
            lines.append(None)  # an aim only saves runs, and the search finds its answer without one
    power = analysis.measure.exponent
    return {
        (analysis.title, case.label): tuple(
            Aim(min(max(line.b * power, SLOPES[0]), SLOPES[1]), (line.im_at(1) / case.im) ** (1 / power))
            if line
            else Aim()
            for line in lines
        )
        for case in analysis.cases
    }


def main(folder: Folder) -> None:
    aimed = [replace(one, strategy=None) for one in folder.load("plan") if isinstance(one.strategy, CloudToIda)]
    folder.save("aims", {key: aims for cloud in gather(aimed, folder) for key, aims in aims_of(cloud).items()})
