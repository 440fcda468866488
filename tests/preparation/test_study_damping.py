"""A study's modal damping, and its Rayleigh damping on some elements, against closed forms and plain OpenSeesPy."""

import numpy as np
import pytest
from scipy import linalg

from dcfd.engines.opensees.interpreter import opensees
from dcfd.errors import InputError
from dcfd.preparation.assembly import damping_of
from dcfd.preparation.description import in_words
from dcfd.study.structures import Script
from dcfd.study.variants import variants
from tests.engines.test_modal_damping import SQUARE, UNEVEN, building_of, drifts_of, exact_drifts
from tests.support import G, built, chain, peak, quake, script_spec, shaken, write_frame

pytestmark = pytest.mark.usefixtures("project")

# Three storeys that yield. The third spring ignores Rayleigh's factors.
STICK = """
model('basic', '-ndm', 1, '-ndf', 1); node(0, 0.0); fix(0, 1); uniaxialMaterial('Steel01', 1, 200.0, 4e4, 0.05)
for n in (1, 2, 3):
    node(n, 0.0, '-mass', 50.0); element('zeroLength', n, n - 1, n, '-mat', 1, '-dir', 1, '-doRayleigh', int(n < 3))
"""
MOTION = quake(3, pga=0.5, seconds=2, dt=0.005)


def stick(damping):
    return script_spec(STICK, [0, 1, 2, 3], storey_heights=[3] * 3, damping=damping, solver={"tail": 0})


def codes_of(building):
    return [warning.code for warning in building.structure.warnings[""] if "damp" in warning.code]


def test_default_damping_that_is_fitted_to_no_sway_is_noted():
    low = built(write_frame(), ["SLV"])
    periods = low.structure.periods
    assert periods[2] < periods[1] / 10, "the third mode stretches the beams"
    assert codes_of(low) == ["damping-modes"]
    assert not codes_of(built(write_frame() | {"damping": {"modes": [1, 2]}}, ["SLV"]))
    assert not codes_of(built(write_frame(storeys=[3, 3, 3]), ["SLV"]))


def plain_drift(damping):
    """The first storey's peak, after these commands."""
    ops = opensees()
    ops.wipe()
    exec(STICK + damping, dict(vars(ops)))
    ops.timeSeries("Path", 1, "-dt", 0.005, "-values", *MOTION * G)
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.system("FullGeneral"), ops.test("NormDispIncr", 1e-10, 50), ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25), ops.analysis("Transient")
    history = []
    for _ in MOTION[1:]:
        assert ops.analyze(1, 0.005) == 0
        history.append(ops.nodeDisp(1, 1))
    ops.wipe()
    return np.abs(history).max() / 3


def drift_of(building):
    return peak(shaken(building, MOTION, dt=0.005)[1]["storey 1 x"])


@pytest.mark.parametrize(("handler", "count"), [(["Transformation"], None), (["Penalty", 1e12, 1e12], 2)], ids=str)
def test_modal_damping_replaces_the_scripts_and_is_right_with_rigid_floors(handler, count):
    damping = {"type": "modal", "ratio": 0.03, "modes": count}
    building = building_of(options={"damping": damping}, handler=handler, ratios=[0.2])
    assert building.summary.damping == pytest.approx(0.03, rel=0.01)
    assert drifts_of(building) == pytest.approx(exact_drifts(UNEVEN, [0.03] * (count or 6)), rel=0.01)
    assert building.summary.corrections == []


def test_modal_damping_of_a_yielding_model_is_that_of_plain_opensees():
    building = built(stick({"type": "modal", "modes": 5}))  # more than it has
    assert drift_of(building) == pytest.approx(plain_drift("eigen('-fullGenLapack', 3); modalDamping(0.05)"), rel=1e-4)
    assert drift_of(building) > 2 * 200 / 4e4 / 3
    assert in_words(building)["damping asked"] == "5.0%, 5.0%, 5.0% in the modes of those periods, by modal damping"
    assert codes_of(building) == []


@pytest.mark.slow
def test_modes_that_are_left_without_damping_are_warned_of():
    building = building_of(options={"damping": {"type": "modal", "modes": 1}})
    assert codes_of(building) == ["undamped-modes"]
    assert list(building.summary.asked_damping.values()) == [0.05, 0, 0, 0, 0, 0]
    with pytest.raises(InputError, match=r"parts the modes \d and \d, which have one period"):
        building_of(SQUARE, {"damping": {"type": "modal", "modes": 4}})


def test_rayleigh_damping_on_some_elements_says_what_the_modes_get():
    spec = stick({"ratio": 0.05, "modes": [1, 2], "elements": "2-3", "stiffness": "initial"})
    building = built(spec)
    squares, shapes = linalg.eigh(chain([4e4] * 3), 50 * np.eye(3))
    omegas = np.sqrt(squares)
    beta = 0.1 / float(omegas[0] + omegas[1])
    alpha = beta * float(omegas[0] * omegas[1])
    expected = np.diag(shapes.T @ (alpha * 50 * np.eye(3) + beta * chain([0, 4e4, 0])) @ shapes) / (2 * omegas)
    assert list(building.summary.asked_damping.values()) == pytest.approx(expected, rel=1e-6)
    assert building.summary.damping == pytest.approx(expected[0], rel=0.01)
    assert damping_of(Script(**spec), building) == round(expected[0], 4)
    assert codes_of(building) == ["partial-damping"]
    assert "modes get {:.1%}, {:.1%}, {:.1%} of".format(*expected) in " ".join(building.structure.warnings[""])
    regions = f"region(1, '-nodeOnly', 1, 2, 3, '-rayleigh', {alpha}, 0, 0, 0)\n"
    regions += f"region(2, '-eleOnly', 2, '-rayleigh', 0, 0, {beta}, 0)"
    assert drift_of(building) == pytest.approx(plain_drift(regions), rel=1e-4)


def test_a_frame_with_rigid_floors_decays_with_its_modal_damping():
    frame = write_frame(grid={"x": [5], "y": [4]}, storeys=[3], loads={"floor": 8})
    building = built(frame | {"damping": {"type": "modal", "ratio": 0.04}}, ["NC"])
    assert building.summary.damping == pytest.approx(0.04, rel=0.05)


@pytest.mark.slow
def test_a_frame_names_its_damped_elements_by_their_kind():
    def ratios(kinds):
        building = built(write_frame() | {"damping": {"elements": kinds}}, ["NC"])
        assert building.summary.damping == pytest.approx(building.summary.asked_damping[0], rel=0.05)
        return list(building.summary.asked_damping.values())

    assert ratios(["columns", "beams"])[:3:2] == pytest.approx([0.05, 0.05], rel=0.01)
    assert ratios("columns")[0] < 0.05


def test_the_type_of_damping_can_be_swept():
    spec = Script(**stick({"ratio": 0.02}), sweep={"grid": {"damping.type": ["rayleigh", "modal"]}})
    dampings = [variant.spec.damping for variant in variants("s", spec)]
    assert [(type(damping).__name__, damping.ratio) for damping in dampings] == [("Rayleigh", 0.02), ("Modal", 0.02)]


@pytest.mark.parametrize(
    ("is_frame", "keys", "message"),
    [
        (True, {"damping": {"type": "modal"}, "engine": "compiled"}, "'engine: compiled' cannot run modal damping"),
        (True, {"damping": {"elements": "beams"}, "engine": "compiled"}, "cannot run 'damping.elements'"),
        (True, {"damping": {"elements": ["column"]}}, "a frame has no 'column'; did you mean 'columns'"),
        (True, {"damping": {"elements": ["infills"]}}, "no elements for its infills"),
        (True, {"damping": "model"}, "damping: should be Rayleigh's"),
        (False, {"damping": "modal"}, r"modal, as \{type: modal"),
        (False, {"damping": 0.05}, r"should be Rayleigh's, as \{ratio: 0.05\}"),
        (False, {"damping": {"type": "modal", "elements": 1}}, "damping.elements: unknown key"),
        (False, {"damping": {"elements": "beams"}}, "damping.elements: 'beams' names no elements"),
        (False, {"damping": {"elements": 9}}, "damping.elements: the model has no element 9"),
    ],
)
def test_damping_that_cannot_be_had_is_refused(is_frame, keys, message):
    with pytest.raises(InputError, match=message):
        built((write_frame() if is_frame else stick({})) | keys, ["NC" if is_frame else "LS"])
