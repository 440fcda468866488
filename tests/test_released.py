"""The two promises: what worked with a release keeps working, and what it stored still opens. These tests stay."""

import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import dcfd
from dcfd.bundle import engine_version
from dcfd.results.folder import Folder
from released.surface import surface
from support import ROOT, run_stages, runs_made
from support import dcfd as command

RELEASES = sorted(path.parent for path in ROOT.glob("tests/released/*/surface.json"))
KEPT = Folder.of("kept")


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def release(request, project):
    shutil.copytree(request.param, project, dirs_exist_ok=True)
    return request.param


def assert_same(table, path):
    """A DataFrame against a CSV file that has ten digits."""
    written = pd.read_csv(path)
    assert list(table.columns) == list(written.columns)
    for name, column in table.items():
        if pd.api.types.is_numeric_dtype(column):
            np.testing.assert_allclose(column.astype(float), written[name].astype(float), rtol=1e-9, err_msg=name)
        else:
            assert column.fillna("").tolist() == written[name].astype(object).fillna("").tolist(), name


def test_a_study_h5_opens_whole_by_itself(release, tmp_path):
    alone = Path(shutil.move(KEPT.datastore, tmp_path / "from a colleague.h5"))
    results = dcfd.open_results(alone)
    assert results.tables == sorted(path.stem for path in KEPT.root.glob("tables/*.csv"))
    for name in results.tables:
        assert_same(results.table(name), KEPT.table(name))
    runs = results.table("responses")
    assert (runs["collapse"].dtype, results.table("fragility")["n"].dtype) == (bool, np.int64)

    for analysis, own in runs.groupby("analysis"):
        assert len(results.demands(analysis).drop_duplicates(["record", "scale"])) == len(own)
    drifts = results.demands("frame").query("kind == 'drift'")
    peaks = np.maximum(drifts["peak_positive"], -drifts["peak_negative"]).groupby(drifts["record"]).max()
    assert peaks.tolist() == runs.query("analysis == 'frame'")["max_drift"].tolist()

    for row in results.table("fragility").itertuples():
        fragility = results.fragility(row.analysis, row.limit_state, row.fit)
        assert fragility.curve(row.median) == pytest.approx(0.5, abs=1e-4)
        assert fragility.robust.band(np.array([row.robust_median]))[0] == pytest.approx(0.5, abs=0.05)
    for name in ("comparison", "frame.NC", "frame.profiles", "ida.DL", "aimed.NC", "equivalent.pushover"):
        assert all(panel.lines for panel in results.figure(name).axes), name


def test_a_run_on_its_results_repeats_no_time_history(release):
    made, then = runs_made(KEPT), dcfd.open_results(KEPT.root).provenance["versions"]["opensees"]
    KEPT.work.mkdir()
    (KEPT.work / "study.pickle").write_bytes(b"cos\nmkdir\n(S'pickle was read'\ntR.")
    status, run = command("status", "study.yaml"), command("run", "study.yaml")
    assert (status.returncode, run.returncode) == (0, 0), run.stderr
    assert not Path("pickle was read").exists() and not list(KEPT.root.rglob("*.pickle"))
    if then != engine_version("opensees"):  # Python 3.12 has a later OpenSees
        assert "OpenSeesPy has changed" in status.stdout and "OpenSeesPy has changed" in run.stderr
        return
    assert (runs_made(KEPT), "repeats no finished time history" in status.stdout) == (made, True)
    for name in ("responses", "capacities"):
        old = pd.read_csv(release / KEPT.table(name))
        pd.testing.assert_frame_equal(pd.read_csv(KEPT.table(name))[old.columns], old, rtol=1e-6)


def test_every_command_flag_key_function_and_column_is_still_there(release):
    then = json.loads(Path("surface.json").read_text())
    now = json.loads(json.dumps(surface(run_stages(Path("every-table.yaml"), report=True).root)))
    for name, old in then["commands"].items():
        new = now["commands"][name]
        assert new["arguments"][: len(old["arguments"])] == old["arguments"], name
        assert set(old["flags"]) <= set(new["flags"]), name
        assert set(new["required"]) <= set(old["required"]), name
    for file in ("study", "frame"):
        for key, old in then[file].items():
            assert set(old["words"]) <= set(now[file][key]["words"]), key
            assert old["default"] in ("required", now[file][key]["default"]), key
        for key in (key for key, new in now[file].items() if new["default"] == "required" and key not in then[file]):
            section = key.rpartition(".")[0]
            assert not any(old.rpartition(".")[0] == section for old in then[file]), f"{key} is newly required"
    for name, old in then["callables"].items():
        assert now["callables"][name][: len(old)] == old, name
        assert all(default is not None for _, _, default in now["callables"][name][len(old) :]), name
    for name, old in then["columns"].items():
        assert [column for column in now["columns"][name] if column in old] == old, name
