"""Walls whose hinges OpenSees leaves out of equilibrium, against statics and the compiled engine."""

from contextlib import closing
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import yaml

from dcfd.damage.demands import magnitudes, of_kind
from dcfd.engines.motion import Motion, motion_of
from dcfd.engines.opensees.balance import Imbalance
from dcfd.engines.opensees.history import shake
from dcfd.engines.opensees.interpreter import NEWTON, Ladder
from dcfd.engines.opensees.interpreter import built as in_opensees
from dcfd.engines.opensees.pushover import apply_loads, push_step
from dcfd.engines.opensees.recording import Recording
from dcfd.engines.pushover import push
from dcfd.engines.soundness import refinement_of
from dcfd.engines.table import simulate
from dcfd.records.p695 import read_suite
from tests.engines.altered import altered, frame_study
from tests.engines.test_soundness import model_of, refined, run_with
from tests.frames import walled
from tests.frames.test_wall_cantilevers import cantilever
from tests.support import built, run_stages, table, write_suite

pytestmark = pytest.mark.usefixtures("project")


def in_both_engines(storeys, height, length, load):
    frame = cantilever(storeys) | {"grid": {"x": [length]}, "storeys": [height] * storeys}
    frame |= {"walls": walled.walls("A-B"), "loads": {"joint": load}}
    Path("wall.yaml").write_text(yaml.safe_dump(frame))
    building = built({"type": "frame", "file": "wall.yaml", "solver": {"window": True, "tail": 0}}, ["SLC"])
    system = replace(building.structure.system, engine="compiled")
    return building, replace(building, structure=replace(building.structure, system=system))


@pytest.mark.parametrize("frame", [walled.CANTILEVER, walled.COUPLED, walled.DUAL], ids=["alone", "coupled", "3D"])
def test_a_wall_in_equilibrium_has_no_misfit_in_any_plane(frame):
    draft, spec = walled.drafted(frame)
    model = draft.model(spec)
    roof = draft.floors[-1]
    with in_opensees(model) as scratch, closing(Recording(model.probes, scratch, {}, model.misfits)) as recording:
        ladder = Ladder(model, NEWTON)
        apply_loads(model, {roof: [1.0] * len(model.dofs)})
        assert all(push_step(ladder, (roof,), 0, 0.001) for _ in range(10))
        misfits = recording.misfit(recording.read())
    assert {misfit.member for misfit in model.misfits} == {g.component for g in model.gauges if g.kind == "wall"}
    assert np.abs(misfits).max() < 1e-6


def test_a_frame_without_walls_keeps_the_names_of_its_runs():
    assert model_of("springs").misfits == ()


@pytest.mark.parametrize("wall", [(10, 3.13, 5.2, 20), (12, 3.11, 6.1, 16)])
def test_a_tall_wall_is_pushed_to_its_own_strength_and_no_further(wall):
    """Unwatched, OpenSees can make these half as strong again, and push them two thirds further."""
    buildings = in_both_engines(*wall)
    curve, reference = (push(one, "x", 1, "modal", one.structure.criteria) for one in buildings)
    assert curve.shear.max() == pytest.approx(reference.shear.max(), rel=1e-3)
    assert curve.onset(curve.dcr["SLC"]) == pytest.approx(reference.onset(reference.dcr["SLC"]), rel=0.01)


def test_a_wall_whose_cracks_close_does_not_collapse_by_it():
    building, compiled = in_both_engines(3, 3, 3, 400)
    system = building.structure.system
    record = next(record for record in read_suite("fema-p695") if record.id == "RSN1111")
    whole = motion_of(record.traces[:1], system.settings)
    motion = Motion(whole.dt, whole.acceleration[:, :1201], 0)
    assert "W1-A-B" in shake(system.model, motion, 2.23).doubt
    (run,) = simulate(system, motion, [2.23])
    (reference,) = simulate(compiled.structure.system, motion.divided(refinement_of(run)), [2.23])
    assert (run.status, reference.status, run.doubt) == ("completed", "completed", "")
    dcr, expected = building.structure.criteria["SLC"](np.array([run.demands, reference.demands]))[0]
    assert dcr == pytest.approx(expected, rel=0.01)
    for kind in ("shear", "acceleration"):
        peaks = [magnitudes(one.demands)[of_kind(system.gauges, kind)] for one in (run, reference)]
        assert peaks[0] == pytest.approx(peaks[1], rel=0.02)


def test_a_doubted_run_is_repeated_and_at_the_last_step_counts_only_if_it_stands():
    model = model_of()
    stands, falls = (run_with(model, {}, status) for status in ("completed", "collapsed"))
    doubted, doubted_fall = (replace(run, doubt="doubted") for run in (stands, falls))

    def outcome(*runs):
        run, _ = refined(model, *runs)
        assert not run.doubt
        return run.status, run.cause

    assert outcome(doubted_fall, doubted, stands) == ("completed", "repeated at 1/4 of the time step")
    assert outcome(doubted, falls) == ("collapsed", "repeated at 1/2 of the time step")
    assert outcome(doubted) == ("completed", "doubted, repeated at 1/16 of the time step")
    assert outcome(doubted_fall) == ("nonconverged", "doubted, repeated at 1/16 of the time step")


def test_a_run_that_stays_unbalanced_is_warned_of(monkeypatch):
    def unbalanced(run, motion, system):
        return replace(run, cause=f"{Imbalance(0, 'W1-A-B')}, repeated at 1/16 of the time step")

    altered(monkeypatch, "opensees").alter = unbalanced
    write_suite(count=4, pga=(0.1, 0.6), seconds=1.0)
    folder = run_stages(frame_study(engine="opensees"))
    assert "walls-unbalanced" in {row["code"] for row in table(folder, "warnings")}
