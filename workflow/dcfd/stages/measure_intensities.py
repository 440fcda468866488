"""The IMs of every record: intensities.csv."""

from dcfd.errors import Problems
from dcfd.intensity.measure import Measure, parse
from dcfd.records.intensities import Intensities
from dcfd.records.record import METADATA
from dcfd.results.folder import Folder
from dcfd.structures.structure import Structure
from dcfd.study.model import Study


def columns(study: Study, structures: dict[str, Structure]) -> dict[str, Measure]:
    """Each IM under the name it was typed with, and the structure's too where that has several meanings."""
    problems, meanings = Problems(), {}
    for name, analysis in study.analyses.items():
        base = analysis.structure
        for owner in [variant.name for variant in study.variants[base]] if study.is_swept(base) else [base]:
            for text in (analysis.im, *(analysis.ranking.ims if analysis.ranking else ())):
                with problems.collect(f"analyses.{name}"):
                    meanings[text, owner] = parse(text, structures[owner].periods)
    problems.raise_any()
    typed: dict[str, dict[Measure, str]] = {}
    for (text, owner), measure in meanings.items():
        typed.setdefault(text, {}).setdefault(measure, owner)
    return {
        text if len(found) == 1 else f"{text} of {owner}": m
        for text, found in typed.items()
        for m, owner in found.items()
    }


def main(folder: Folder) -> None:
    structures: dict[str, Structure] = folder.load("structures")
    wanted, intensities, rows = columns(folder.load("study"), structures), Intensities(), []
    # A planar structure takes the component that is larger by the IM of one.
    planar = any(structure.system.directions == 1 for structure in structures.values())
    measures = list(dict.fromkeys([*wanted.values(), *(measure.single() for measure in wanted.values() if planar)]))
    for record in folder.load("records").records:
        intensities.measure(record, measures)
        row = {"record": record.id} | dict.fromkeys(METADATA) | record.metadata | {"record": record.id}
        row |= {heading: max(intensities(record, measure), default=None) for heading, measure in wanted.items()}
        for heading, measure in wanted.items():
            if not measure.needs_pair:
                row |= zip((f"{heading} first", f"{heading} second"), intensities(record, measure), strict=False)
        rows.append(row)
    folder.write_table("intensities", rows)
    folder.save("intensities", intensities)
