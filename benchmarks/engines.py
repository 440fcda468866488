"""How far a frame's demands move with the engine, and with the time step, under real records."""

import math
import os
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from benchmarks.frame_runs import (
    LAQUILA,
    PLANAR,
    dcr_of,
    differences,
    in_opensees,
    run_once,
    scale_within,
    structure_of,
    window,
)
from benchmarks.measure import report
from dcfd.damage.agreement import TOLERANCE
from dcfd.engines.opensees.interpreter import opensees
from dcfd.engines.soundness import UNBALANCED, refinement_of
from dcfd.records import p695

FAR_FIELD = [record.id for record in p695.read_suite("fema-p695/far-field")]


def _row(structure, ours, theirs):
    by_kind = differences(structure.system, ours, theirs)
    ratios = (dcr_of(structure, state, ours) / dcr_of(structure, state, theirs) for state in structure.criteria)
    dcr = max(abs(ratio - 1) for ratio in ratios)
    return {"drift": by_kind["drift"], "DCR": dcr, "any peak": max(by_kind.values())}


def _report(name, rows, most=math.inf):
    """`most` guards the drifts and the DCRs."""
    print(f"  {name}, in {len(rows)} runs that stand")
    for demand, values in pd.DataFrame(rows).items():
        report(f"  {demand}: the median difference, %", 100 * values.median())
        report("    the worst, %", 100 * values.max(), most=math.inf if demand == "any peak" else 100 * most)


def _beside_opensees(name, structure, records):
    system = structure.system
    reference = in_opensees(system)
    for step, stepped in (("the compiled engine's step", system), ("OpenSees' step", reference)):
        rows = []
        for record in records:
            motion = window(stepped, record)
            scale = scale_within(structure, motion, "SLC")
            ours, theirs = (run_once(one, motion, scale) for one in (system, reference))
            assert ours.status == theirs.status == "completed"
            rows.append(_row(structure, ours, theirs))
        _report(f"{name} at {step}", rows, TOLERANCE)


def planar():
    """Both engines at one step, under the 22 far-field records, each scaled to just within SLC."""
    opensees().logFile(os.devnull, "-noEcho")  # it reports every step that needs a second algorithm
    _beside_opensees("the default frame", structure_of(PLANAR, joints="springs"), FAR_FIELD)


def space():
    """The same for laquila, under the first three pairs."""
    opensees().logFile(os.devnull, "-noEcho")
    _beside_opensees("laquila", structure_of(LAQUILA), FAR_FIELD[:3])
    _beside_opensees("laquila with joint springs", structure_of(LAQUILA, joints="springs"), FAR_FIELD[:3])


def coarse_step():
    """The compiled engine at OpenSees' default step against its own, under the 22 records, just within SLV."""
    for name, structure in (
        ("the default frame", structure_of(PLANAR, joints="springs")),
        ("laquila", structure_of(LAQUILA)),
    ):
        system = structure.system
        rows = []
        for record in FAR_FIELD:
            fine, coarse = (window(one, record) for one in (system, in_opensees(system)))
            scale = scale_within(structure, fine)
            ours, theirs = (run_once(system, motion, scale) for motion in (coarse, fine))
            assert ours.status == theirs.status == "completed"
            rows.append(_row(structure, ours, theirs))
        _report(name, rows)


def _random_wall(rng):
    bars = {"diameter": 0.012, "spacing": 0.2}
    frame = {
        "grid": {"x": [round(rng.uniform(2.5, 6), 1)]},
        "storeys": [round(rng.uniform(2.7, 3.4), 1)] * int(rng.integers(2, 13)),
        "materials": {"fc": 25, "fy": 450},
        "wall_sections": {"web": {"thickness": 0.25, "vertical": bars, "horizontal": bars}},
        "walls": [{"section": "web", "at": ["A-B"]}],
        "loads": {"joint": round(rng.uniform(100, 350))},
    }
    Path("wall.yaml").write_text(yaml.safe_dump(frame))
    return structure_of(Path("wall.yaml").absolute(), ["SLD", "SLV", "SLC"])


def walls():
    """Twenty random walls of 2 to 12 storeys in OpenSees, against the compiled engine at the step that it ends with."""
    opensees().logFile(os.devnull, "-noEcho")
    rng = np.random.default_rng(3)
    pairs = []
    rows = {False: [], True: []}
    for _ in range(20):
        structure = _random_wall(rng)
        reference = in_opensees(structure.system)
        motion = window(reference, rng.choice(FAR_FIELD))
        within = scale_within(structure, motion, "SLC")
        for scale in (0.6 * within, within, 1.45 * within):
            theirs = run_once(reference, motion, scale)
            ours = run_once(structure.system, motion.divided(refinement_of(theirs)), scale)
            pairs.append((ours, theirs))
            if ours.status == theirs.status == "completed":
                rows[theirs.cause.startswith(UNBALANCED)].append(_row(structure, ours, theirs))
    report("runs", len(pairs))
    report("  that OpenSees repeats at a finer step", sum(refinement_of(theirs) > 1 for _, theirs in pairs))
    report("  the mean number of parts of its last step", np.mean([refinement_of(theirs) for _, theirs in pairs]))
    is_warned = np.array([theirs.cause.startswith(UNBALANCED) for _, theirs in pairs])
    report("  that are warned of", is_warned.sum())
    report("  that it gives up as nonconverged", sum(theirs.status == "nonconverged" for _, theirs in pairs))
    differs = np.array([(ours.status == "completed") != (theirs.status == "completed") for ours, theirs in pairs])
    report("  that stand in only one engine", differs.sum())
    report("    and have no warning", (differs & ~is_warned).sum(), most=0)
    _report("those with no warning", rows[False], TOLERANCE)
    _report("those with one", rows[True])


BENCHMARKS = (planar, space, walls, coarse_step)
