"""Beams under gravity, shear, short columns and joints, against statics and plain elastic frames."""

import numpy as np
import pytest

from dcfd.damage.demands import FORCE, PEAK
from dcfd.engines.opensees.interpreter import opensees
from dcfd.engines.pushover import push
from dcfd.records.p695 import read_suite
from tests.support import ROOT, built, peak, quake, shaken, write_frame

pytestmark = pytest.mark.usefixtures("project")
TIES = {"diameter": 0.008, "spacing": 0.1}
COLUMN = {"b": 0.3, "h": 0.35, "top": [3, 0.016], "ties": {"diameter": 0.006, "spacing": 0.15}}
BEAM = {"b": 0.3, "h": 0.5, "top": [4, 0.016], "bottom": [3, 0.014], "ties": TIES}
CLAY = {"thickness": 0.25, "e_vertical": 3240, "e_horizontal": 1050, "shear_modulus": 1296, "backbone": "de-risi"}
CLAY |= {"compression": 3.5, "sliding": 0.3, "diagonal": 0.36}


def at_rest(building):
    return shaken(building, quake(1, seconds=0.3), scale=1e-6)[1]


def moment(row):
    return row[FORCE][np.abs(row[PEAK]).argmax()]


def pushed(building):
    return push(building, "x", 1, "modal", building.structure.criteria)


def warnings(building):
    return " ".join(building.structure.warnings[""])


def cracked_frame(bay, load):
    """Two bays and two storeys with ACI 318's stiffnesses and rigid joints: the first beam's moments at its two faces
    and its middle."""
    ops = opensees()
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Linear", 1, "-jntOffset", 0.175, 0.0, -0.175, 0.0)
    ops.geomTransf("Linear", 2, "-jntOffset", 0.0, 0.25, 0.0, -0.25)
    ops.timeSeries("Constant", 1), ops.pattern("Plain", 1, 1)
    for level, line in np.ndindex(3, 3):
        node = 10 * level + line + 1
        ops.node(node, bay * line, 3.0 * level)
        if not level:
            ops.fix(node, 1, 1, 1)
            continue
        ops.element("elasticBeamColumn", node, node - 10, node, 0.105, 2.7e7, 0.7 * 0.3 * 0.35**3 / 12, 2)
        if line:
            ops.element("elasticBeamColumn", 100 + node, node - 1, node, 1.5, 2.7e7, 0.35 * 0.3 * 0.5**3 / 12, 1)
            ops.eleLoad("-ele", 100 + node, "-type", "-beamUniform", -load)
    ops.system("BandGeneral"), ops.integrator("LoadControl", 1.0), ops.algorithm("Linear"), ops.analysis("Static")
    ops.analyze(1)
    forces = ops.eleResponse(112, "localForce")
    ops.wipe()
    return -forces[2], forces[5], (forces[5] - forces[2]) / 2 + load * (bay - 0.35) ** 2 / 8


@pytest.mark.parametrize(("bay", "load"), [(4.5, 47.5), (5.5, 30)])
def test_gravity_moments_are_those_of_a_cracked_elastic_frame(bay, load):
    frame = write_frame(grid={"x": [bay, bay]}, sections={"c": COLUMN, "b": BEAM}, loads={"lines": [{"load": load}]})
    gauges = at_rest(built(frame, ["SLD"]))
    found = [moment(gauges[f"B1-A-B {place} x"]) for place in ("start", "end", "middle")]
    assert found == pytest.approx(cracked_frame(bay, load), rel=0.15)
    assert found[2] - (found[0] + found[1]) / 2 == pytest.approx(load * (bay - 0.35) ** 2 / 8, rel=1e-3)


def test_a_beam_too_weak_at_midspan_still_runs_and_fails_every_limit_state():
    frame = write_frame(grid={"x": [7, 7]}, sections={"c": COLUMN, "b": BEAM}, loads={"floor": 9.5, "width": 5})
    building = built(frame, ["SLD", "SLC"])
    assert "cannot carry their gravity load" in warnings(building)
    demands = shaken(building, quake(1, seconds=0.3), scale=1e-6)[0].demands[None]
    for criterion in building.structure.criteria.values():
        assert criterion.component_ratios(demands)[0, criterion.components.index("B1-A-B")] > 1
    assert "for SLC under gravity alone" in warnings(building)


def test_each_end_of_a_beam_has_its_own_bars():
    sections = {"c": COLUMN, "b": BEAM, "heavy": BEAM | {"top": [[4, 0.016], [2, 0.02]]}}
    building = built(write_frame(sections=sections, beams=[{"section": "b", "end": "heavy"}]), ["SLD"])
    rows = {r["place"]: r for r in building.components if (r["component"], r["sign"]) == ("B1-A-B", "hogging")}
    assert rows["end"]["moment_yield"] / rows["start"]["moment_yield"] == pytest.approx(1 + 800 / 1024, rel=0.04)


@pytest.mark.parametrize("members", ["hinge", "fibre"])
def test_shear_failure_follows_the_shear_force(members):
    """A deep column is brittle between deep beams. Between flat ones the same column reaches its flexural strength."""
    column = {"b": 0.25, "h": 0.8, "top": [4, 0.02], "ties": {"diameter": 0.006, "spacing": 0.25}}
    beams = {"flat": BEAM | {"b": 0.5, "h": 0.22}, "deep": BEAM | {"h": 1.0, "top": [5, 0.025], "bottom": [5, 0.025]}}
    found = {}
    for name, beam in beams.items():
        frame = write_frame(storeys=[3.2], sections={"c": column, "b": beam}, loads={"joint": 200})
        building = built(frame | {"members": members}, ["SLD", "SLC"])
        curve, row = pushed(building), building.components[0]
        found[name] = curve.shear.max() / 2 / row["shear_strength"], curve.onset(curve.dcr["SLC"]) / 3.2, row["mode"]
    assert found["deep"][0] == pytest.approx(1, abs=0.03)
    assert found["deep"][1] < 0.015 and found["deep"][2] == "S"
    assert 0.55 < found["flat"][0] < 0.9 and found["flat"][1] > 0.018


@pytest.mark.slow
def test_fibre_columns_go_on_converging_once_they_have_failed_in_shear():
    frame = {"type": "frame", "file": str(ROOT / "models/van-nuys.yaml"), "members": "fibre"}
    building = built(frame | {"solver": {"window": True, "tail": 0}, "collapse": {"drift": 0.1}}, ["SLC"])
    record = next(one for one in read_suite("fema-p695") if one.id == "RSN741")
    runs = [shaken(building, trace.acceleration, dt=trace.dt)[0] for trace in record.traces]
    assert "nonconverged" not in [run.status for run in runs]
    assert building.structure.criteria["SLC"](np.array([run.demands for run in runs]))[0].max() > 1


@pytest.mark.parametrize("model", ["ec8-3", "ntc2018"])
def test_under_a_code_a_shear_failure_counts_even_below_the_codes_resistance(model):
    """Lynn's 3CLH18, which failed at a drift of 1.05%."""
    section = {"b": 0.457, "h": 0.457, "cover": 0.064, "top": [3, 0.0318], "side": [1, 0.0318]}
    section["ties"] = {"diameter": 0.0095, "spacing": 0.457}
    materials = {"fc": 26.9, "fy": 331, "fyw": 400}
    frame = write_frame(
        grid={"x": []}, storeys=[1.473], materials=materials, sections={"c": section}, beams=[], loads={"joint": 503}
    )
    curve = pushed(built(frame | {"capacities": {"model": model, "primary": False}}, ["SLC"]))
    onset = curve.onset(curve.dcr["SLC"])
    assert 0.004 < onset / 1.473 < 0.0105
    assert np.interp(onset, curve.displacement, curve.shear) > 0.95 * curve.shear.max()


def test_an_infill_that_stops_short_shears_the_column_above_it():
    common = {"storeys": [3], "sections": {"c": COLUMN, "b": BEAM}, "masonry": {"clay": CLAY}}
    bare = pushed(built(write_frame(**common), ["SLC"]))
    building = built(write_frame(**common, infills=[{"masonry": "clay", "height": 2.0}]), ["SLC"])
    short = next(row for row in building.components if row["component"] == "C1-A" and row["place"] == "above 2 m")
    assert (short["shear_span"], short["mode"]) == (pytest.approx(0.75 / 2), "S")
    curve = pushed(building)
    assert curve.onset(curve.dcr["SLC"]) < 0.4 * bare.onset(bare.dcr["SLC"])
    gauges = shaken(building, quake(1, 1.5, seconds=2))[1]
    assert max(peak(gauges[f"C1-{line} shear top x"]) for line in "AB") == pytest.approx(
        short["shear_strength"], rel=0.02
    )


@pytest.mark.parametrize(
    ("grid", "axis"), [({"x": [5, 5]}, "x"), ({"x": [5, 5], "y": [5]}, "x"), ({"x": [5], "y": [5, 5]}, "y")]
)
def test_a_joints_shear_is_its_beams_bar_forces_less_the_columns_shear(grid, axis):
    frame = write_frame(grid=grid, sections={"c": COLUMN, "b": BEAM}, loads={"joint": 80})
    unchecked = built(frame | {"capacities": {"model": "ntc2018"}}, ["SLC"]).structure
    assert any("the code also checks the joints" in text for text in unchecked.warnings[""])
    building = built(frame | {"capacities": {"model": "ntc2018", "joints": True}}, ["SLC"])
    ramp = 0.05 * np.minimum(np.arange(400) / 300, 1)
    motion = [ramp] if "y" not in grid else [ramp * (axis == one) for one in "xy"]
    gauges = shaken(building, *motion)[1]
    left, joint, right = "ABC" if "y" not in grid else ("A1", "B1", "C1") if axis == "x" else ("A1", "A2", "A3")
    bars = sum(
        abs(moment(gauges[name])) for name in (f"B1-{left}-{joint} end {axis}", f"B1-{joint}-{right} start {axis}")
    )
    expected = bars / (0.9 * 0.46) - peak(gauges[f"C2-{joint} shear bottom {axis}"])
    assert peak(gauges[f"J1-{joint} shear along {axis}"]) == pytest.approx(expected, rel=0.02)
    # At that shear the principal tension is the Circolare's limit.
    row = next(r for r in building.components if (r["component"], r["direction"]) == (f"J1-{joint}", axis))
    # Its area is bj hjc, with hjc between the column's outermost bars. The column's h lies along x.
    area = 0.30 * (0.35 - 0.08) if axis == "x" else 0.35 * (0.30 - 0.08)
    normal, shear = 0.080 / (2 * area), row["code_shear_at_rest"] / 1000 / area
    assert np.hypot(normal, shear) - normal == pytest.approx(0.3 * (20 / 1.5) ** 0.5)
    assert f"J1-{joint}" in building.structure.criteria["SLC"].components


def test_weak_joints_are_warned_of_when_rigid_and_cap_the_strength_as_springs():
    common = {"storeys": [3], "sections": {"c": COLUMN, "b": BEAM}, "loads": {"joint": 200}}
    rigid = built(write_frame(**common, detailing={"smooth_bars": True}), ["SLC"])
    assert "J1-A, J1-B have no ties" in warnings(rigid)
    keys = {"damping": {"modes": [1, 1]}}
    springs = built(write_frame(**common, detailing={"smooth_bars": True}) | keys | {"joints": "springs"}, ["SLC"])
    assert not warnings(springs)
    tied = write_frame(**common, detailing={"smooth_bars": True, "joint_ties": True})
    assert not warnings(built(tied | keys, ["SLC"]))
    # O'Reilly and Sullivan's exterior joint at a roof, and then the storey's equilibrium.
    aspect = 0.5 / (2 * 0.35)
    joint = 132 * 20**0.5 * 0.105 * 2 * 0.9 * 0.46 * (aspect + (aspect**2 + 1) ** 0.5)
    row = next(row for row in springs.components if row["component"] == "J1-A")
    assert row["moment_peak"] == pytest.approx(joint)
    gauges = shaken(springs, quake(1, 1.2, seconds=2))[1]
    assert np.abs(gauges["J1-A turn along x"][FORCE]).max() <= joint * 1.001
    assert peak(gauges["J1-A turn along x"]) > 0.001


def test_what_the_model_cannot_show_is_warned_of():
    sections = {"c": COLUMN | {"b": 0.2, "h": 1.0}, "b": BEAM}
    assert "give them under 'walls'" in warnings(built(write_frame(sections=sections), ["SLD"]))
    assert "about both axes" in warnings(built(write_frame(grid={"x": [5], "y": [5]}, loads={"floor": 8}), ["SLD"]))
    for backbone in ({}, {"backbone": "sassun"}):
        masonry = {key: value for key, value in CLAY.items() if key != "backbone"} | backbone
        building = built(write_frame(masonry={"clay": masonry}, infills=[{"masonry": "clay"}]), ["SLD"])
        assert ("backbone: calibrated" in warnings(building)) == (not backbone)


def test_the_period_follows_the_mass_as_gravity_cracks_the_beam():
    loads = np.array([3, 5.75, 6, 6.5, 9])
    found = [built(write_frame(storeys=[3], loads={"floor": float(load), "width": 4}), ["SLD"]) for load in loads]
    periods = np.array([one.structure.periods[0] for one in found]) / np.sqrt(loads)
    assert periods == pytest.approx(periods[0], rel=0.01)
    assert [one.summary.damping for one in found] == pytest.approx([0.05] * 5, abs=0.003)


def test_a_beam_yields_under_a_point_load_that_is_off_its_middle():
    loads = {"points": [{"load": 190, "at": ["A-B"], "position": 1.2}]}
    building = built(write_frame(storeys=[3], loads=loads), ["SLD"])
    gauges = at_rest(building)
    start, end, under = (moment(gauges[f"B1-A-B {place} x"]) for place in ("start", "end", "at 1.2 m"))
    assert under == pytest.approx(start + (end - start) * 1.05 / 4.7 + 190 * 1.05 * 3.65 / 4.7, rel=1e-3)
    assert "B1-A-B has a DCR of" in warnings(building)


@pytest.mark.parametrize("seed", range(3))
def test_frames_with_short_walls_converge_under_weak_shaking(seed):
    infills = [{"masonry": "clay", "height": 1 + seed / 2}]
    building = built(write_frame(masonry={"clay": CLAY}, infills=infills) | {"solver": {"tail": 0}}, ["SLC"])
    assert [shaken(building, quake(seed, pga, seconds=2))[0].status for pga in (0.05, 0.2)] == ["completed"] * 2
