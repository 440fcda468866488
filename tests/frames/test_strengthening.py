"""A frame file's `strengthening`: what each technique changes in a building, what it leaves, and what it costs."""

import math
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from dcfd.errors import InputError
from dcfd.frames.strengthening.bill import bill_of
from dcfd.report.solids import legend_of, solids_of
from dcfd.study.frame import read_frame
from tests.codes.sites import code_study
from tests.frames.test_checks_are_kept import drafted
from tests.support import built, peak, quake, run_stages, shaken, table, write_frame

pytestmark = pytest.mark.usefixtures("project")

TIES = {"diameter": 0.008, "spacing": 0.1}
JACKET = {"technique": "jacket", "thickness": 0.075, "bars": [8, 0.016], "ties": TIES}
CAGE = {"technique": "cage", "thickness": 0.005, "width": 0.05, "spacing": 0.2}
WRAP = {"technique": "wrap", "plies": 2}
JOINT = {"technique": "joint", "area": 0.0004, "fy": 275}
REMOVE = {"technique": "remove-infill"}
SEPARATE = {"technique": "separate-infill", "gap": 0.03}
CLAY = {"thickness": 0.2, "e_vertical": 1873, "e_horizontal": 991, "shear_modulus": 1089, "unit_weight": 9}
CLAY |= {"compression": 1.5, "sliding": 0.25, "diagonal": 0.31}
INFILLED = {
    "masonry": {"m": CLAY},
    "infills": [{"masonry": "m"}],
    "loads": {"floor": 6, "width": 4, "self_weight": True},
}
SHORT = INFILLED | {"infills": [{"masonry": "m"}, {"masonry": "m", "storeys": [1], "height": 1.8}]}
BY_CODE = {"capacities": {"model": "ntc2018", "joints": True, "confidence_factor": 1.2}}
SPACE = {"grid": {"x": [5], "y": [4]}, "loads": {"floor": 8}}


def draft_with(*rules, frame=None, **keys):
    return drafted(write_frame(**frame or {}, strengthening=list(rules)), **keys)[0]


def rows_of(draft, component):
    return [row for row in draft.table if row["component"] == component]


def weight_of(draft):
    return sum(floor["weight"] for floor in draft.weights)


@pytest.mark.parametrize(("rules", "is_beyond"), [([], False), ([CAGE | {"at": ["B"]}], True)])
def test_a_codes_rotation_beyond_the_models_last_strength_is_warned_of(rules, is_beyond):
    draft = draft_with(*rules, frame={"loads": {"floor": 15, "width": 4}}, **BY_CODE)
    (row,) = rows_of(draft, "C1-B")
    assert (row["capacity_SLC"] > row["rotation_zero"]) == is_beyond
    assert any(warning.code == "capacity-beyond-model" and "C1-B" in warning for warning in draft.warnings) == is_beyond


def test_the_bill_by_hand():
    rules = [
        JACKET | {"at": ["A"], "storeys": [1], "unit_cost": 500},
        CAGE | {"at": ["A"], "storeys": [2], "unit_cost": 400},
        WRAP | {"at": ["B"], "unit_cost": 250},
        WRAP | {"at": ["B"], "storeys": [2], "plies": 3},
        WRAP | {"members": "beams", "storeys": [1], "plies": 1, "unit_cost": 200},
        JOINT | {"at": ["B"], "storeys": [1], "unit_cost": 2000},
        REMOVE | {"storeys": [1], "unit_cost": 40},
        SEPARATE | {"at": ["B-A"], "storeys": [2], "unit_cost": 60},
    ]
    write_frame(**SHORT, strengthening=rules)
    bill = bill_of(read_frame(Path("frame.yaml"), {})[0])
    assert [(item.rule, item.component, item.quantity, item.unit, item.cost) for item in bill] == [
        pytest.approx(row)
        for row in (
            (0, "C1-A", 3.0, "m", 1500),
            (1, "C2-A", 2.5, "m", 1000),
            (2, "C1-B", 2 * 1.2 * 2.75, "m2", 1650),
            (3, "C2-B", 3 * 1.2 * 2.5, "m2", None),
            (4, "B1-A-B", 1.3 * 4.7, "m2", 1222),
            (5, "J1-B", 1, "each", 2000),
            (6, "I1-A-B", 4.7 * 1.8, "m2", 338.4),
            (7, "I2-A-B", 4.7 * 2.5, "m2", 705),
        )
    ]
    assert (bill[4].at, bill[4].position, bill[4].direction, bill[5].direction) == ("A-B", (2.5, 0), "x", "")


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ([JACKET | {"thickness": 75}], r"line \d+: strengthening.0.thickness: should be less than or equal to 0.3"),
        ([WRAP | {"ply_thickness": 0.165}], "ply_thickness: should be less than"),
        ([WRAP | {"modulus": 230}], "modulus: should be greater than"),
        ([WRAP | {"fibre": "glass"}], "the defaults are carbon's"),
        ([CAGE | {"width": 50}], "width: should be less than"),
        ([JOINT | {"area": 400}], "area: should be less than"),
        ([JOINT | {"modulus": 230000}], "exactly one of fy, modulus"),
        ([{"technique": "warp"}], "unknown technique; did you mean 'wrap'"),
        ([{"plies": 2}], "the key 'technique' is missing"),
        ([JACKET | {"members": "beams"}], "strengthening.0.members: unknown key"),
        ([WRAP | {"at": ["A", "C"]}], "there is no column at 'C'"),
        ([WRAP | {"storeys": [3]}], "there are only 2 storeys"),
        ([REMOVE], "there is no infill for it"),
        ([WRAP, JACKET | {"at": ["A"]}], "C1-A has both 'wrap' and 'jacket'"),
        ([JACKET | {"fc": 15}], "C1-A: its jacket's concrete is weaker"),
        ([JACKET | {"bars": [80, 0.016]}], "no room for 80 bars"),
        ([CAGE | {"members": "beams", "bolted": True}], "clamps no laps"),
        ([CAGE | {"spacing": 0.3}], "a crack can pass between"),
    ],
)
def test_a_rule_that_cannot_be_built_is_refused(rules, message):
    with pytest.raises(InputError, match=message):
        draft_with(*rules)


def test_a_joint_with_ties_is_not_strengthened():
    with pytest.raises(InputError, match="there is no joint without ties"):
        draft_with(JOINT, frame={"detailing": {"joint_ties": True}})


@pytest.mark.parametrize("rule", [JACKET, JACKET | {"continuous": False}, CAGE, WRAP])
def test_a_rule_changes_its_own_column_and_not_its_joint_or_the_others(rule):
    keys = {"frame": SPACE, "joints": "springs"} | BY_CODE
    before, after = draft_with(**keys), draft_with(rule | {"at": ["A1"], "storeys": [1]}, **keys)
    assert [row for row in after.table if row not in before.table] == rows_of(after, "C1-A1")
    assert len(rows_of(after, "J1-A1")) == 2
    for old, new in zip(rows_of(before, "C1-A1"), rows_of(after, "C1-A1"), strict=True):
        assert new["strengthening"].startswith(rule["technique"]) and "strengthening" not in old
        assert new["code_shear_at_rest"] > old["code_shear_at_rest"]
        assert (new["moment_peak"] > 1.02 * old["moment_peak"]) == (rule is JACKET)


def test_a_jacket_adds_its_weight_even_without_self_weight():
    """The lower half of the first storey's rests on the ground."""
    assert weight_of(draft_with(JACKET)) - weight_of(draft_with()) == pytest.approx(2 * 25 * 0.1125 * 4.5)
    beam = {"b": 0.3, "h": 0.5, "top": [4, 0.016], "ties": TIES}
    frame = {"sections": {"c": {"diameter": 0.4, "bars": [6, 0.016], "ties": TIES}, "b": beam}}
    added = weight_of(draft_with(JACKET, frame=frame)) - weight_of(draft_with(frame=frame))
    assert added == pytest.approx(2 * 25 * math.pi / 4 * (0.55**2 - 0.4**2) * 4.5)


def test_a_bolted_cage_and_a_jacket_take_the_laps_away():
    lapped = {"detailing": {"lap": 15}}
    assert draft_with(CAGE | {"bolted": True}, frame=lapped).commands == draft_with(CAGE).commands
    loose, plain = (rows_of(draft_with(*rules, frame=lapped), "C1-A")[0] for rules in ([CAGE], []))
    assert loose["moment_yield"] == plain["moment_yield"]
    jacketed, unlapped = (rows_of(draft_with(JACKET, frame=one, **BY_CODE), "C1-A")[0] for one in (lapped, {}))
    assert jacketed["capacity_SLC"] >= unlapped["capacity_SLC"] and jacketed["moment_peak"] < unlapped["moment_peak"]


def test_a_beam_gains_only_in_shear():
    before, after = (
        rows_of(draft_with(*rules, **BY_CODE), "B1-A-B")[1] for rules in ([], [WRAP | {"members": "beams", "plies": 1}])
    )
    assert after["shear_strength"] - before["shear_strength"] == pytest.approx(2 * 0.165 * 0.42 * 920)
    assert (after["capacity_SLC"], after["moment_peak"]) == (before["capacity_SLC"], before["moment_peak"])


def test_a_strengthened_joint_by_hand():
    """At the roof, where no axial force acts on it. Its steel clamps 0.3 by 0.5 m."""
    before, after = (rows_of(draft_with(*rules, joints="springs", **BY_CODE), "J2-A")[0] for rules in ([], [JOINT]))
    clamping = 0.0004 * 275 / 0.15
    tension = 0.3 * math.sqrt(20 / 1.2 / 1.5)
    assert after["code_shear_at_rest"] == pytest.approx(300 * 0.22 * math.sqrt(tension * (tension + clamping / 1.15)))
    assert after["moment_peak"] / before["moment_peak"] == pytest.approx(math.sqrt(1 + clamping / 0.42 / 20**0.5))
    assert after["moment_cracking"] == before["moment_cracking"]
    assert "strengthened-joints-unseen" in [warning.code for warning in draft_with(JOINT).warnings]


@pytest.mark.parametrize("members", ["hinge", "fibre"])
def test_wraps_and_cages_leave_the_periods_and_a_jacket_shortens_them(members):
    def periods(*rules):
        frame = write_frame(strengthening=list(rules)) | {"members": members}
        return [row["period"] for row in built(frame, ["SLV"]).modes.rows()]

    bare = periods()
    # Under gravity a fibre's tangent depends a little on its strength.
    tolerance = 1e-9 if members == "hinge" else 0.01
    assert periods(WRAP | {"at": ["A"]}, CAGE | {"at": ["B"]}) == pytest.approx(bare, rel=tolerance)
    assert periods(JACKET)[0] < 0.9 * bare[0]


def test_a_wrap_confines_a_fibre_columns_concrete():
    commands = draft_with(WRAP, members="fibre").commands
    concretes = [command[3:5] for command in commands if command[:2] == ("uniaxialMaterial", "Concrete01")]
    assert concretes and np.allclose(concretes, [-27461, -0.0027461], rtol=1e-4)


def test_removed_infills_are_as_if_never_built():
    keys = {"capacities": {"infill_shear": True}}
    removed = draft_with(REMOVE | {"storeys": [1]}, frame=SHORT, **keys)
    unbuilt = draft_with(frame=SHORT | {"infills": [{"masonry": "m", "storeys": [2]}]}, **keys)
    for part in ("commands", "gauges", "table", "weights", "coverage"):
        assert getattr(removed, part) == getattr(unbuilt, part)


def test_separated_infills_keep_only_their_weight_and_are_checked_for_their_gap():
    separated = draft_with(SEPARATE, frame=SHORT)
    assert separated.weights == draft_with(frame=SHORT).weights
    assert len(rows_of(separated, "C1-A")) == 1 and not any("Truss" in command for command in separated.commands)
    assert "separated infills out of plane" in [coverage.check for coverage in separated.unmodelled]
    building = built(write_frame(**SHORT, strengthening=[SEPARATE | {"gap": 0.005}]), ["SLV"])
    run, rows = shaken(building, quake(1, 0.3, seconds=1.5))
    sways = [3 * peak(rows[f"storey {storey} x"]) for storey in (1, 2)]
    assert [peak(rows[f"I{storey}-A-B gap x"]) for storey in (1, 2)] == pytest.approx(sways, rel=0.01)
    assert building.structure.criteria["SLV"](run.demands[None])[0][0] == pytest.approx(max(sways) / 0.005, rel=0.01)


def test_each_part_of_a_short_column_is_strengthened():
    """Above the infill its web crushes before the wrap has given all that it could."""
    before, after = (rows_of(draft_with(*rules, frame=SHORT), "C1-A") for rules in ([], [WRAP]))
    lower, upper = (new["shear_strength"] - old["shear_strength"] for old, new in zip(before, after, strict=True))
    assert lower == pytest.approx(166.98) and 0 < upper < lower


def test_changes_reach_a_rule():
    changed = draft_with(WRAP, changes={"strengthening.0.plies": 4})
    assert changed.table == draft_with(WRAP | {"plies": 4}).table != draft_with(WRAP).table


def every_technique():
    return [
        JACKET | {"at": ["A*"], "storeys": [1]},
        JACKET | {"at": ["A*"], "storeys": [2], "continuous": False},
        WRAP | {"at": ["B*"], "storeys": [1]},
        CAGE | {"at": ["B*"], "storeys": [2]},
        WRAP | {"members": "beams"},
        JOINT | {"at": ["A*"]},
        SEPARATE | {"storeys": [2]},
    ]


def test_each_technique_is_drawn_on_its_member():
    solids = solids_of(draft_with(*every_technique(), REMOVE | {"storeys": [1]}, frame=INFILLED).shapes)
    assert len(legend_of(solids)) == 6
    widths = {solid.kind: np.ptp(solid.corners[:, 0]) for solid in solids if solid.name == "C1-A"}
    assert widths == pytest.approx({"column": 0.3, "jacket": 0.45})


@pytest.mark.slow
@pytest.mark.parametrize("space", [False, True])
def test_both_engines_agree_on_a_strengthened_frame(space):
    frame = write_frame(**SHORT | (SPACE if space else {}), strengthening=every_technique()) | {"joints": "springs"}
    motion = [quake(seed, 0.6, seconds=2) for seed in (1, 2)][: 1 + space]
    ratios = []
    for engine in ("opensees", "compiled"):
        building = built(frame | BY_CODE | {"engine": engine}, ["SLD", "SLV"])
        run, _ = shaken(building, *motion)
        ratios.append(
            np.hstack([one.gauge_ratios(run.demands[None])[0] for one in building.structure.criteria.values()])
        )
    assert ratios[0].max() > 1
    assert ratios[1] == pytest.approx(ratios[0], abs=0.01 * ratios[0].max())


@pytest.mark.slow
def test_the_codes_tables_and_the_report_name_the_techniques():
    study = code_study({"engine": "compiled", "audit": 0}, limit_states=["SLD", "SLV"])
    write_frame(**INFILLED, strengthening=every_technique())
    folder = run_stages(study, report=True)
    rows = {(row["component"], row["check"]): row for row in table(folder, "members") if row["limit_state"] == "SLV"}
    assert rows["C1-A", "shear"]["strengthening"] == "jacket" and rows["J1-B", "joint"]["strengthening"] is None
    assert "C8.7.4.2.1" in rows["C1-A", "rotation"]["clause"] and "[unchecked]" in rows["J1-A", "joint"]["clause"]
    assert (rows["I2-A-B", "gap"]["capacity"], rows["I2-A-B", "gap"]["unit"]) == (0.03, "m")
    report = (folder.root / "report.html").read_text(encoding="utf-8")
    assert "wrap at C1-B: 2 plies of carbon" in report and "CNR-DT 200, 4.5" in report


@pytest.mark.parametrize("model", ["backbone", "ntc2018", "ec8-3"])
def test_a_jacket_is_named_just_where_it_lowers_its_columns_rotation(model):
    """A jacket gains rotation by easing the axial stress, so a lightly loaded column has little to gain."""
    capacities = {"model": model} | ({} if model == "backbone" else {"confidence_factor": 1.35})
    light = JACKET | {"bars": [4, 0.014], "ties": TIES | {"spacing": 0.25}}
    lowered = []
    for load, rule in product((100, 250, 400, 600), (JACKET, light)):
        frame = {"storeys": [3], "loads": {"joint": load}}
        bare, jacketed = (draft_with(*rules, frame=frame, capacities=capacities) for rules in ([], [rule]))
        before, after = (rows_of(draft, "C1-A")[0]["capacity_SLV"] for draft in (bare, jacketed))
        lowered.append(after < before)
        assert ("jacket-lowers-rotation" in [warning.code for warning in jacketed.warnings]) == lowered[-1]
    assert set(lowered) == {True, False}
