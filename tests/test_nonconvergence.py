"""A run that stops converging at a small drift is no evidence of collapse."""

from pathlib import Path

import pytest

from dcfd.simulation.opensees import engine
from support import run_stages, shear_study, table, write_suite

pytestmark = pytest.mark.usefixtures("project")


def check_with_trouble(monkeypatch, stops, rate):
    """The verdict of a cloud in which the engine gives up once `stops(drift, ground acceleration in m/s2)` holds."""
    ops, analyze = engine(), engine().analyze

    def troubled(count, *size):
        for _ in range(count):
            shaking = size and size[0] < 0.011 and ops.getPatterns()
            if shaking and stops(abs(ops.nodeDisp(1, 1)) / 3, abs(ops.getLoadFactor(ops.getPatterns()[-1]))):
                return -3
            if analyze(1, *size):
                return -3
        return 0

    if not Path("records").exists():
        write_suite(count=10, pga=(0.1, 1.2), seconds=2.0)
    study = shear_study(method="cloud", fits=["mca"]) | {"limit_states": {"NC": {"rate": rate}}}
    with monkeypatch.context() as patch:
        patch.setattr(ops, "analyze", troubled)
        folder = run_stages(study)
    (check,) = table(folder, "checks")
    return check, [run for run in table(folder, "responses") if run["status"] == "nonconverged"]


def test_a_failure_that_hangs_on_such_runs_is_inconclusive_and_names_them(monkeypatch):
    check, stopped = check_with_trouble(monkeypatch, lambda drift, ground: ground > 3.0, rate=3e-4)
    assert (check["verdict"], check["passed"]) == ("inconclusive", None)
    assert f"hangs on {len(stopped)} runs" in check["warnings"]
    assert stopped[0]["record"] in check["warnings"]
    assert "solver.time_step" in check["warnings"]


def test_a_pass_that_holds_either_way_stands(monkeypatch):
    check, stopped = check_with_trouble(monkeypatch, lambda drift, ground: ground > 9.0, rate=0.02)
    assert stopped
    assert check["verdict"] == "pass"


def test_runs_that_stop_near_collapse_are_collapses(monkeypatch):
    check, stopped = check_with_trouble(monkeypatch, lambda drift, ground: drift > 0.026, rate=1e-6)
    assert stopped
    assert check["verdict"] == "fail"
