"""Finds a study's input problems before any analysis."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from dcfd.errors import InputError, Problems
from dcfd.files.document import Document
from dcfd.intensity.measure import modes_needed, parse
from dcfd.stages.site import im_mismatch, published_curves, site_hazard
from dcfd.study.analyses import Analysis
from dcfd.study.consistency import inconsistencies
from dcfd.study.hazard import SiteHazard
from dcfd.study.load import read_study
from dcfd.study.model import Study
from dcfd.study.structures import Sdof


def checked_study(path: Path) -> Study:
    """The study, after every check that needs no record read and no model built."""
    problems = Problems()
    study, _ = quick_checks(path, problems)
    problems.raise_any()
    return study


def quick_checks(path: Path, problems: Problems) -> tuple[Study, Document]:
    """The study holds only the sections that are valid in themselves."""
    study, document = read_study(path, problems)
    problems.found += inconsistencies(study, document)
    try:
        _ = study.variants
    except InputError as error:  # nothing that follows can do without them
        raise InputError(*problems.found, *(f"{path}: {problem}" for problem in error.problems)) from None
    hazards = study.hazards.values()
    for site, hazard in study.hazards.items():
        with problems.collect(document.where(*(("sites", site) if site else ("hazard",)))):
            if modes_needed(hazard.im):
                published_curves(hazard)
            else:
                site_hazard(hazard, ())
    for name, analysis in study.analyses.items():
        structure = study.structures.get(analysis.structure)
        with problems.collect(document.where("analyses", name, "im")):
            if isinstance(structure, Sdof) and not structure.sweep:
                periods = sorted((one.period for one in structure.directions.values()), reverse=True)
                check_analysis(analysis, hazards, periods, len(periods))
                continue
            for hazard in hazards:
                if not modes_needed(f"{analysis.im} {hazard.im}"):
                    im_mismatch(hazard, analysis, ())
    return study, document


def check_analysis(
    analysis: Analysis, hazards: Iterable[SiteHazard], periods: Sequence[float], directions: int
) -> None:
    """The checks that need the structure's periods and directions."""
    measure = parse(analysis.im, periods)
    if directions == 2 and not measure.needs_pair:
        rotated = f"RotD50({analysis.im}), " if measure.kind not in ("Arias", "D595", "FIV3", "geomean") else ""
        raise InputError(
            f"two components drive '{analysis.structure}', and {analysis.im} does not say how they combine; "
            f"use {rotated}geomean({analysis.im}) or larger({analysis.im})"
        )
    if directions == 2 and analysis.component:
        raise InputError(f"'{analysis.structure}' takes both components at once; remove 'component'")
    for hazard in hazards:
        im_mismatch(hazard, analysis, periods)
        if modes_needed(hazard.im):
            site_hazard(hazard, periods)
