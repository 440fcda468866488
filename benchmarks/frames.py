"""Frames in the compiled engine: beside OpenSees, by their size, at a finer step, and in whole studies."""

import os
import shutil
from pathlib import Path
from unittest.mock import patch

import numpy as np
import yaml

from benchmarks.frame_runs import (
    LAQUILA,
    PLANAR,
    SOLVER,
    STATES,
    dcr_of,
    differences,
    in_opensees,
    like_laquila,
    run_once,
    scale_within,
    structure_of,
    window,
)
from benchmarks.measure import ROOT, default_study, python, report, run, table, timed, with_processor_time, write_pairs
from dcfd.engines.motion import Motion, time_step
from dcfd.engines.opensees.interpreter import opensees
from dcfd.records import p695
from dcfd.results.folder import Folder
from dcfd.results.job_list import JOB_LIST

RECORDS = ("RSN1111", "RSN125")  # Nishi-Akashi and Tolmezzo


def _race(name, structure, least, agreement, records=RECORDS, seconds=None):
    system = structure.system
    reference = in_opensees(system)
    rows = []
    for record in records:
        motion = window(reference, record, seconds)
        scale = scale_within(structure, motion)
        quick, ours = timed(lambda motion=motion, scale=scale: run_once(system, motion, scale), repeat=3)
        slow, theirs = timed(lambda motion=motion, scale=scale: run_once(reference, motion, scale))
        assert (ours.status, ours.steps) == (theirs.status, theirs.steps) == ("completed", motion.steps)
        worst = max(differences(system, ours, theirs).values())
        rows.append((quick, slow, motion.steps, dcr_of(structure, "SLD", theirs), worst))
    quick, slow, steps, dcr, difference = np.transpose(rows)
    report(f"{name}, {structure.equations} equations: ms a step", 1000 * quick.sum() / steps.sum())
    report("  in OpenSeesPy", 1000 * slow.sum() / steps.sum())
    report("  times faster", slow.sum() / quick.sum(), least=least)
    report("  the worst difference of a peak", difference.max(), most=agreement)
    report("  the least DCR at SLD, where members yield", dcr.min(), least=1)


def speed():
    """Beside OpenSeesPy, both at its default step, under records that are scaled to just within SLV."""
    opensees().logFile(os.devnull, "-noEcho")  # it reports every step that needs a second algorithm
    _race("the default frame", structure_of(PLANAR, joints="springs"), 12, 5e-3)
    _race("laquila", structure_of(LAQUILA), 60, 1e-4)
    # This run's peaks jump by 0.6% when its scale changes by 1e-5, in one engine alone, so its guard is the audit's.
    _race("laquila with joint springs", structure_of(LAQUILA, joints="springs"), 40, 1e-2, RECORDS[:1])
    _race("eight storeys of 6 by 4 columns", structure_of(like_laquila(6, 4, 8)), 40, 1e-4, RECORDS[:1], seconds=6)


def growth():
    """A step at the compiled engine's default, under the first 6 s of a window that is scaled to just within SLV."""
    sizes = ((6, 4, 5), (6, 4, 8), (8, 6, 10))
    equations = []
    costs = []
    for file in (PLANAR, LAQUILA, *(like_laquila(*size) for size in sizes)):
        structure = structure_of(file)
        motion = window(structure.system, RECORDS[0], seconds=6)
        coarse = Motion(4 * motion.dt, motion.acceleration[:, ::4], 0)
        scale = scale_within(structure, coarse)
        took, done = timed(lambda system=structure.system, motion=motion, scale=scale: run_once(system, motion, scale))
        equations.append(structure.equations)
        costs.append(took / done.steps)
        report(f"{structure.equations} equations, ms a step", 1000 * costs[-1])
    power, _ = np.polyfit(np.log(equations[1:]), np.log(costs[1:]), 1)
    report("the power of the equations with which it grows in 3D", power, most=2)


def _study(file, analysis, **keys):
    """The hazard and limit states of `laquila`, under the 22 far-field pairs."""
    shipped = yaml.safe_load((ROOT / "config/laquila.yaml").read_text())
    return {
        "name": "frames",
        "records": {"sources": [{"suite": "fema-p695/far-field"}]},
        "hazard": {key: shipped["hazard"][key] for key in ("im", "ntc2018", "statistic", "beta_uh")},
        "limit_states": shipped["limit_states"],
        "structures": {"frame": {"type": "frame", "file": str(file), "engine": "compiled", "solver": SOLVER, **keys}},
        "analyses": {analysis: {"structure": "frame", "method": analysis, "im": shipped["hazard"]["im"]}},
    }


def _first_job(study):
    """The arguments of Python for the first job of a planned study's time histories."""
    folder = Folder.of(study["name"])
    return "-m", "dcfd.runner.job", folder.root, 0, "run_time_histories", JOB_LIST.load(folder).simulate[0]


def start_up():
    """A job of laquila under one record of a few samples, before and after the kernel is compiled."""
    write_pairs(1, samples=20)
    study = _study(LAQUILA, "cloud", audit=0) | {"records": {"sources": [{"path": "records"}]}}
    run(study, "--", "--until", "plan_runs")
    job = _first_job(study)
    with patch.dict(os.environ, NUMBA_CACHE_DIR=str(Path("kernels").absolute())):
        first, _, memory = with_processor_time(python, *job)
        shutil.rmtree(Folder.of(study["name"]).runs)
        later, _, _ = with_processor_time(python, *job)
    report("compiling, s", first - later, most=80)
    report("  the job that does it, MB", memory, most=500)
    report("a later job, s", later, most=4)


def memory():
    """Ten storeys of 8 by 6 columns, which have 1,470 equations, under one whole record."""
    study = _study(like_laquila(8, 6, 10), "cloud", audit=0)
    study["records"]["include"] = list(RECORDS[:1])
    report(
        "the largest job that builds it or plans its runs, MB", run(study, "--", "--until", "plan_runs")[1], most=1000
    )
    report("the job of its time history, MB", python(*_first_job(study))[1], most=500)


def _at_a_quarter(name, study, structure):
    """Under the far-field records that are sampled at 0.005 s, so that all have the same default step."""
    records = [record.id for record in p695.read_suite("fema-p695/far-field") if record.dt == 0.005]
    study["records"] = {"sources": [{"suite": "fema-p695/far-field"}], "include": records}
    step = time_step(0.005, structure.system.settings)
    frame = study["structures"]["frame"] | {"solver": SOLVER, "audit": 0}
    study["structures"] = {"default": frame, "finer": frame | {"solver": SOLVER | {"time_step": step / 4}}}
    ida = {"method": "ida", "im": study["hazard"]["im"]}
    study["analyses"] = {own: ida | {"structure": own} for own in study["structures"]}
    run(study, "--cores", 2)
    medians = {(row["analysis"], row["limit_state"]): float(row["median"]) for row in table(study, "fragility")}
    report(f"{name} under {len(records)} records: the default step, ms", 1000 * step)
    for state in STATES:
        change = medians["default", state] / medians["finer", state] - 1
        report(f"  its median capacity at {state} is higher by, %", 100 * change, least=-2, most=2)


def planar_step():
    """An IDA of the default frame at the default step, against one at a quarter of it."""
    _at_a_quarter("the default frame", default_study(), structure_of(PLANAR, joints="springs"))


def space_step():
    """The same for three storeys of 2 by 2 columns, under both components."""
    file = like_laquila(2, 2, 3)
    _at_a_quarter("the 3D frame", _study(file, "ida"), structure_of(file))


def _whole_study(file, most):
    study = _study(file, "ida")
    processor, seconds, memory = with_processor_time(run, study, "--cores", 2)
    audit = table(study, "audit")
    report("time histories", len(table(study, "responses")))
    report("by the clock, s", seconds, most=most)
    report("  of processor time, in all jobs, s", processor)
    report("  the machine's load over the last five minutes", os.getloadavg()[1])
    report("the largest process, MB", memory, most=500)
    report(
        f"the audit's worst difference in {len(audit)} runs", max(float(row["difference"]) for row in audit), most=0.01
    )


def laquila():
    """A full IDA under the 22 far-field pairs, with its audit, on two cores."""
    _whole_study(LAQUILA, most=600)


def six_by_four():
    """The same for five storeys of 6 by 4 columns."""
    _whole_study(like_laquila(6, 4, 5), most=np.inf)


BENCHMARKS = (speed, growth, start_up, memory, planar_step, space_step, laquila, six_by_four)
