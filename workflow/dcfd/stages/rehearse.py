"""`dcfd validate`: goes through the stages that read input, in a scratch folder."""

import subprocess
import sys
import tempfile
from pathlib import Path

from dcfd.errors import InputError, Problems
from dcfd.records.intensities import Intensities
from dcfd.records.sources import Library
from dcfd.results.folder import Folder
from dcfd.stages.assemble_structures import given_structures
from dcfd.stages.limits import storey_functions
from dcfd.stages.logs import EXIT, failure_in
from dcfd.stages.plan_runs import Planner
from dcfd.stages.read_records import library_of
from dcfd.stages.site import design_spectrum
from dcfd.stages.validate import check_analysis, quick_checks
from dcfd.structures.building import Analysed
from dcfd.study.model import Study
from dcfd.study.structures import Equivalent
from dcfd.study.variants import base_of


def rehearse(path: Path) -> tuple[Study, Library]:
    """Raises one InputError with every problem found. What needs a pushover's result is left to the run."""
    problems = Problems()
    study, document = quick_checks(path, problems)
    with tempfile.TemporaryDirectory(prefix="dcfd-") as scratch:
        folder, library, buildings = Folder(Path(scratch)), Library(), {}
        folder.save("study", study)
        with problems.collect():
            library = library_of(study.records, folder.work / "motions")
        with problems.collect(document.where("losses")):
            if study.losses:
                storey_functions(study.losses)
        for spectrum in study.report.spectra.values():
            with problems.collect(document.where("report", "spectra")):
                design_spectrum(spectrum)
        for name in study.buildings:
            with problems.collect():
                buildings[name] = _build(folder, name)
        problems.raise_any()
        planner = Planner(study, library, given_structures(study, buildings), Intensities())
        for name, spec in study.analyses.items():
            with problems.collect(document.where("analyses", name)):
                if not isinstance(structure := study.structures[spec.structure], Equivalent):
                    planner.plan(name)
                    continue
                modes = next(one.modes for key, one in buildings.items() if base_of(key) == structure.of)
                periods = sorted((modes.periods[sway.mode] for sway in modes.sways.values()), reverse=True)
                check_analysis(spec, (), periods, len(periods))
    problems.raise_any()
    return study, library


def _build(folder: Folder, name: str) -> Analysed:
    """In a process of its own, because OpenSees prints freely and some bad input ends the interpreter."""
    log = folder.root / f"{name}.log"
    with log.open("w") as file:
        command = [sys.executable, "-P", "-m", "dcfd.stages", "build_model", str(folder.root), name]
        if status := subprocess.call(command, stdout=file, stderr=file):
            print(f"\n{EXIT}{status}", file=file)
    if failure := failure_in(log):
        output = " | ".join(log.read_text(errors="replace").split("\n")[-12:-2])
        raise InputError(*failure.problems or [f"structures.{name}: {failure.cause}: {output}"])
    building: Analysed = folder.load(f"models/{name}")
    return building
