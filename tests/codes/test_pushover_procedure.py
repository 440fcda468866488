"""The pushover procedure on whole buildings."""

from pathlib import Path

import pytest

from dcfd.codes.pushover.patterns import cases_of
from tests.codes.pushed import answer_of, under_code
from tests.scripts.concrete import rules_of, script
from tests.support import write_frame

pytestmark = pytest.mark.usefixtures("project")
CLAY = {
    "thickness": 0.25,
    "e_vertical": 1873,
    "e_horizontal": 991,
    "shear_modulus": 1089,
    "compression": 2.02,
    "sliding": 0.22,
    "diagonal": 0.55,
    "backbone": "sassun",
}


def zetas(answer):
    return [state.zeta for state in answer.states.values()]


def stored():
    return {path: path.stat().st_mtime_ns for path in Path("pushovers").iterdir()}


def test_less_knowledge_and_more_action_lower_zeta_and_need_no_new_push():
    frame = write_frame(loads={"floor": 5, "width": 4})
    first = zetas(answer_of(frame, knowledge="LC3"))
    files = stored()
    for change in ({"knowledge": "LC2"}, {"knowledge": "LC1"}, {"use_class": "IV"}, {"soil": "C"}, {"stronger": 1.1}):
        later = zetas(answer_of(frame, **{"knowledge": "LC3"} | change))
        assert all(new <= old for new, old in zip(later, first, strict=True))
        assert later[2] < first[2]
    assert len(files) == 4
    assert stored() == files


def test_a_damaged_pushover_is_run_again_and_another_building_takes_none():
    frame = write_frame(storeys=[3])
    first = answer_of(frame)
    files = stored()
    damaged = min(files)
    damaged.write_bytes(damaged.read_bytes()[:-200])
    assert zetas(answer_of(frame)) == pytest.approx(zetas(first))
    assert [path for path, time in stored().items() if files[path] != time] == [damaged]
    answer_of(write_frame(storeys=[3.5]))
    assert not stored().keys() & files.keys()


@pytest.mark.parametrize("code", ["ntc2018", pytest.param("ec8-3", marks=pytest.mark.slow)])
def test_the_tables_agree_with_each_other_in_3d(code):
    frame = write_frame(grid={"x": [5], "y": [4]}, storeys=[3], loads={"floor": 14})
    answer = answer_of(frame, name=code)
    for name, state in answer.states.items():
        members = [row for row in answer.members if row["limit_state"] == name]
        pushovers = [row for row in answer.pushovers if row["limit_state"] == name]
        assert len(pushovers) == 16
        assert min(row["zeta"] for row in members) == min(row["zeta"] for row in pushovers) == state.zeta
        assert all((row["dcr"] >= 1) == (row["zeta"] <= 1) for row in members)
        assert state.first[state.governs_check].zeta == state.zeta
    assert any(row["dcr"] >= 1 for row in answer.members)
    if code == "ntc2018":  # the twist that the eccentricity adds is seen only at the columns
        drifts = {row["kind"]: row["zeta"] for row in answer.members[::-1] if row["check"] == "drift"}
        assert drifts["column"] < drifts["storey"]


def test_a_beam_that_fails_under_gravity_is_named():
    sections = {
        "c": {"b": 0.4, "h": 0.4, "top": [4, 0.02], "ties": {"diameter": 0.01, "spacing": 0.1}},
        "b": {"b": 0.3, "h": 0.5, "top": [4, 0.018], "ties": {"diameter": 0.006, "spacing": 0.25}},
    }
    answer = answer_of(write_frame(storeys=[3], sections=sections, loads={"lines": [{"load": 35}]}))
    state = answer.states["SLV"]
    assert (state.zeta, state.governs_text) == (0, "beam B1-A-B fails in shear under gravity alone")
    assert answer.states["SLD"].zeta > 1


def test_infills_that_break_bound_the_capacity_and_say_so():
    sections = {
        "c": {"b": 0.3, "h": 0.3, "top": [2, 0.014], "ties": {"diameter": 0.01, "spacing": 0.08}},
        "b": {"b": 0.3, "h": 0.5, "top": [4, 0.016], "ties": {"diameter": 0.008, "spacing": 0.1}},
    }
    frame = write_frame(
        sections=sections,
        detailing={"seismic": True, "hooks": True, "joint_ties": True},
        masonry={"clay": CLAY},
        infills=[{"masonry": "clay"}],
        loads={"joint": 130, "leaning": 400},
    )
    state = answer_of(frame, cores=2, soil="C").states["SLV"]
    assert (state.governs, state.governs_check) == ("building", "collapse")
    assert list(state.first)[:3] == ["infill", "collapse", "rotation"]
    assert [warning.code for warning in state.warnings] == ["code-infills-drop"]


@pytest.mark.slow
def test_both_engines_give_one_answer():
    """In OpenSees this frame's modal push lands on a false peak, which must not reach its oscillator."""
    frame = write_frame()
    compiled = answer_of(frame | {"engine": "compiled"})
    assert zetas(compiled) == pytest.approx(zetas(answer_of(frame)), rel=0.002)


def test_a_script_without_rigid_floors_has_its_forces_moved_across():
    """It is in N and mm, with y up, and its plan is 9 m by 4.5 m."""
    keys = script(members=rules_of("centres", True), arguments={"style": "centres", "space": True})
    del keys["capacities"]
    building, _, action = under_code(keys)
    points = {command[1]: command[2:] for command in building.structure.system.model.commands if command[0] == "node"}
    for case in cases_of(building, action)[1]:
        dof = case.lateral.sway.dof
        forces = {node: load[dof] for node, load in case.lateral.loads().items()}
        place = sum(points[node][2 - dof] * force for node, force in forces.items()) / sum(forces.values())
        centre, width = (14000 / 3, 9000) if dof else (-2250, 4500)
        assert (sum(forces.values()), place) == pytest.approx(
            (1000 * case.lateral.sign, centre + case.eccentricity * width)
        )
