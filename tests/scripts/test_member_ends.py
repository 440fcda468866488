"""Small scripts by hand: where their members end, which springs are their hinges, and what is refused."""

import math
import runpy

import numpy as np
import pytest

from dcfd.engines.opensees.interpreter import opensees
from dcfd.errors import InputError
from dcfd.files.write import digest
from dcfd.scripts.components.finding import add_components
from dcfd.structures.draft import Draft
from dcfd.study.components import Component
from tests.scripts.concrete import BEAM, BUILDING, added, recorded, rules_of

pytestmark = pytest.mark.usefixtures("project")

EI, SPRING, PUSH = 2e4, 1e4, 10.0
SQUARE = {"b": 0.3, "h": 0.3, "top": [3, 0.016], "ties": {"diameter": 0.008, "spacing": 0.2}}


def planar(nodes, elements, fixed=(1,), loads=None, more=lambda ops: None):
    """Elastic elements as (tag, i, j), and springs where their nodes coincide. In kN and m. Returns the commands."""
    ops = opensees()
    ops.wipe()
    ops.model("basic", "-ndm", 2)
    for node, place in nodes.items():
        ops.node(node, *map(float, place))
    for node in fixed:
        ops.fix(node, 1, 1, 1)
    ops.geomTransf("Linear", 1)
    ops.uniaxialMaterial("Elastic", 1, 1e12)
    ops.uniaxialMaterial("Elastic", 2, SPRING)
    commands = []
    for tag, i, j, *options in elements:
        if nodes[i] == nodes[j]:
            commands.append(("element", "zeroLength", tag, i, j, "-mat", 1, 1, 2, "-dir", 1, 2, 3))
        else:
            commands.append(("element", "elasticBeamColumn", tag, i, j, 1e7, 1.0, EI, 1, *options))
        ops.element(*commands[-1][1:])
    more(ops)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for node, (x, y) in (loads or {}).items():
        ops.load(node, float(x), float(y), 0.0)
    ops.system("FullGeneral"), ops.numberer("Plain"), ops.constraints("Transformation"), ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0), ops.analysis("Static")
    assert ops.analyze(1) == 0
    return commands


def members(*rules, floors=(1, 2), **keys):
    keys = {"sections": {"c": SQUARE, "b": BEAM}, "materials": {"fc": 20, "fy": 400}, "detailing": None} | keys
    return added(list(floors), members=[{"section": "c"} | rule for rule in rules], **keys)


def column_of(draft, name="shear_span"):
    return {row["gauge"]: row[name] for row in draft.table if row["response"] == "chord_rotation"}


def test_a_cantilever_of_two_elements_on_a_spring_by_hand():
    nodes = {1: (0, 0), 3: (0, 0), 4: (0, 0.6), 2: (0, 1.5)}
    planar(nodes, [(7, 1, 3), (11, 4, 3), (12, 4, 2)], loads={2: (PUSH, -360)})
    with pytest.raises(InputError, match=r"column 11: it ends in the spring 7; say 'springs: attached'"):
        members({"element": "1?"})
    elastic = PUSH * 1.5**2 / (3 * EI)
    for springs, of_spring in (("attached", PUSH * 1.5 / SPRING), (7, PUSH * 1.5 / SPRING), ("none", 0)):
        draft = members({"element": "1?", "springs": springs}, capacities={"model": "ntc2018"})
        values = recorded(draft)
        assert np.abs(values["column 11 bottom x"]) == pytest.approx([elastic + of_spring, PUSH * 1.5], rel=1e-5)
        assert math.prod(values["column 11 bottom x"]) > 0
    # C8.7.2.1 for nu = 0.2, equal bars and Lv/h = 5, without seismic detailing.
    ultimate = 0.016 * 0.3**0.2 * 20**0.225 * 5**0.35 * 0.85 / 1.5
    row = draft.table[0]
    assert (row["capacity_NC"], row["capacity_SD"]) == pytest.approx((ultimate, 0.75 * ultimate))
    assert (row["shear_span"], row["axial_gravity"], row["elements"]) == (1.5, pytest.approx(360), "11 12")
    stated = members({"element": "1?", "springs": "none", "shear_span": 3, "axial_force": 0}, thresholds={"SD": None})
    assert stated.table[0]["capacity_NC"] == pytest.approx(0.016 * 20**0.225 * 9**0.35 / 1.2 / 1.5 / 1.2**0.225)
    assert stated.checked("SD") == []


PORTAL = {1: (0, 0), 2: (0, 3), 3: (5, 3), 4: (5, 0)}
LEGS = [(11, 1, 2), (12, 4, 3)]
PORTAL_RULES = {"element": "1?"}, {"element": "2?", "section": "b"}


def test_an_end_that_is_free_to_turn_makes_the_shear_span_the_whole_length():
    def pin(ops):
        ops.fix(4, 1, 1, 0)

    commands = planar(
        PORTAL | {5: (7, 3), 6: (-4, 3)}, [*LEGS, (21, 2, 3, "-release", 2), (22, 5, 3), (23, 2, 6)], more=pin
    )
    assert column_of(members(*PORTAL_RULES, commands=commands)) == pytest.approx(
        {
            "column 11 bottom x": 2.725 / 2,
            "column 11 top x": 2.725 / 2,
            "column 12 top x": 2.725,
            "beam 21 start x": 4.7,
            "beam 22 start x": 1.85,
            "beam 23 end x": 3.85,
        }
    )


def test_a_joint_of_unknown_size_is_warned_of():
    planar(PORTAL, [*LEGS, (21, 2, 3)], fixed=(1, 4))
    draft = members({"element": "1?"})
    assert (set(column_of(draft).values()), [one.code for one in draft.warnings]) == ({1.5}, ["joint-size-unknown"])
    assert members({"element": "1?", "shear_span": 1.3}).warnings == []


def test_a_spring_is_the_hinge_of_one_member():
    nodes = PORTAL | {5: (0, 3), 6: (0, 3)}
    planar(nodes, [(11, 1, 5), (12, 4, 3), (21, 6, 3), (31, 5, 2), (32, 2, 6)], fixed=(1, 4))
    attached = [rule | {"springs": "attached"} for rule in PORTAL_RULES]
    elements = column_of(members(*attached), "elements")
    assert (elements["column 11 top x"], elements["beam 21 start x"]) == ("11 31", "21 32")
    planar(PORTAL | {5: (0, 3)}, [*LEGS, (21, 5, 3), (31, 2, 5)], fixed=(1, 4))
    with pytest.raises(InputError, match="the spring 31 would be a hinge of both the elements 11 and 21"):
        members(*attached)
    planar({1: (0, 0), 3: (0, 0), 4: (0, 0), 2: (0, 3)}, [(31, 1, 3), (32, 3, 4), (11, 4, 2)])
    with pytest.raises(InputError, match=r"springs \[32, 31\]; give 'springs' the tags"):
        members(attached[0])
    assert members({"element": 11, "springs": "3?"}).table[0]["elements"] == "11 32 31"


@pytest.mark.parametrize("backwards", [False, True])
def test_the_spring_at_the_face_of_a_joint2d_counts_as_a_hinge(backwards):
    def joint(ops):
        ops.element("Joint2D", 9, 2, 3, 4, 5, 6, 0, 2, 0, 0, 1, 0)

    nodes = {1: (0, 0), 2: (0, 2.8), 3: (0.2, 3), 4: (0, 3.2), 5: (-0.2, 3), 7: (2.2, 3)}
    planar(nodes, [(11, 1, 2), (21, 7, 3) if backwards else (21, 3, 7)], loads={7: (0, -PUSH)}, more=joint)
    with pytest.raises(InputError, match="beam 21: it ends in a spring of the Joint2D 9"):
        members(*PORTAL_RULES, floors=(1, 7))
    draft = members(PORTAL_RULES[0], PORTAL_RULES[1] | {"springs": "attached"}, floors=(1, 7))
    hogging = PUSH * 2**2 / (3 * EI) + PUSH * 2 / SPRING
    assert recorded(draft)["beam 21 start x"] == pytest.approx((-hogging, -PUSH * 2), rel=1e-5)


@pytest.mark.parametrize("zone", ["offset", "link"])
def test_a_rigid_zone_and_a_tied_spring_on_a_modified_elastic_beam(zone):
    offsets = ("-jntOffset", 0.15, 0.0, 0.0, 0.0) if zone == "offset" else ()
    transformation = ("geomTransf", "Linear", 2, *offsets)
    beam = ("element", "ModElasticBeam2d", 21, 2 if offsets else 3, 5, 1e7, 1.0, EI, 4.0, 4.0, 2.0, 2)

    def more(ops):
        ops.geomTransf(*transformation[1:])
        ops.element(*beam[1:])
        ops.element("zeroLength", 31, 1, 4, "-mat", 2, "-dir", 3)
        ops.equalDOF(1, 4, 1, 2)
        ops.rigidLink("beam", 2, 3)

    nodes = {1: (0, 0), 4: (0, 0), 2: (0, 3), 3: (0.15, 3), 5: (2.15, 3)}
    commands = [*planar(nodes, [(11, 4, 2)], loads={5: (0, -PUSH)}, more=more), transformation, beam]
    draft = members(PORTAL_RULES[0] | {"springs": "attached"}, PORTAL_RULES[1], commands=commands)
    values = recorded(draft)
    assert values["beam 21 start x"] == pytest.approx((-PUSH * 2**2 / (3 * EI), -PUSH * 2), rel=1e-5)
    moment = PUSH * 2.15  # all along the column
    assert abs(values["column 11 bottom x"][0]) == pytest.approx(moment * (3 / (2 * EI) + 1 / SPRING), rel=1e-5)
    assert (column_of(draft)["beam 21 start x"], draft.warnings) == (pytest.approx(2), [])


def with_struts(ops):
    ops.uniaxialMaterial("Elastic", 3, 2e7)
    ops.element("Truss", 41, 4, 5, 1.0, 3)
    ops.element("Truss", 42, 1, 3, 1.0, 3)


def test_a_short_infill_parts_a_column_if_the_study_says_so():
    elements = [(11, 1, 5), (13, 5, 2), (12, 4, 3), (21, 2, 3)]
    planar(PORTAL | {5: (0, 2)}, elements, fixed=(1, 4), more=with_struts)
    with pytest.raises(InputError, match="column 11: the strut 41 bears on it between its ends"):
        members(*PORTAL_RULES)
    whole, parted = (members(PORTAL_RULES[0] | {"short_columns": short}, PORTAL_RULES[1]) for short in (False, True))
    assert column_of(whole)["column 11 top x"] == pytest.approx(2.725 / 2)
    spans = [column_of(parted)[f"column 11 {place} x"] for place in ("bottom", "below 2 m", "above 2 m", "top")]
    assert spans == pytest.approx([1, 1, 0.3625, 0.3625])
    with pytest.raises(InputError, match="column 11: element 13 carries it on"):
        members({"element": [11, 12]}, PORTAL_RULES[1])


def test_struts_that_carry_the_weight_are_warned_of():
    def crossed(ops):
        ops.uniaxialMaterial("Elastic", 3, 5e7)
        ops.element("Truss", 41, 4, 2, 1.0, 3)
        ops.element("Truss", 42, 1, 3, 1.0, 3)

    planar(PORTAL, [*LEGS, (21, 2, 3)], fixed=(1, 4), loads={2: (0, -500), 3: (0, -500)}, more=crossed)
    draft = members(*PORTAL_RULES)
    share = 1 - draft.table[0]["axial_gravity"] / 500
    assert [f"the struts of storey 1 carry {share:.0%}" in warning for warning in draft.warnings] == [True]
    assert members(PORTAL_RULES[0] | {"axial_force": 500}, PORTAL_RULES[1]).warnings == []


def test_a_strut_gets_its_storey_and_keeps_the_names_of_its_runs():
    def struts(ops):
        for tag, *ends in ((41, 1, 3), (42, 2, 6), (43, 1, 6)):
            ops.element("Truss", tag, *ends, 1.0, 2)

    planar(PORTAL | {5: (0, 6), 6: (5, 6)}, [*LEGS, (13, 2, 5), (14, 3, 6)], fixed=(1, 4), more=struts)
    draft = Draft([], [], [1, 2, 5], [3, 3], {"x": 0})
    add_components(draft, [Component(element="4?", response="strain", kind="infill")], [0], 1)
    assert [row["storey"] for row in draft.table] == [1, 2, None]
    released = {"component": "element 42", "kind": "infill", "storey": 0, "section": "strain", "direction": ""}
    assert digest(draft.gauges[1]) == digest(released)


def test_the_way_that_a_column_is_turned_is_asked_for_and_checked():
    opensees()
    runpy.run_path(str(BUILDING))["build"]("offsets", True)

    def columns(**keys):
        rules = [*rules_of("offsets", True), {"element": "1??11", "section": "column"} | keys]
        return added([1, 101, 201], (1e-3, 1e-3), members=rules)

    with pytest.raises(InputError, match=r"'column' differs in its two directions; .* 'h_along: z' or 'h_along: x'"):
        columns()
    with pytest.raises(InputError, match="neither side of element 11011 lies along the model's y"):
        columns(h_along="y")
    assert [warning.code for warning in columns(h_along="z").warnings] == ["section-turned"]
    assert columns(h_along="local z").table == columns(h_along="x").table


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ([{"element": "1?", "section": "b"}], "must be symmetric; remove 'bottom' and 'flange' from 'b'"),
        ([{"element": "1?", "section": "cc"}], "no section 'cc'; did you mean 'c'"),
        ([{"element": "2?", "h_along": "x"}], "is a beam, whose h is upright"),
        ([{"element": "2?", "axial_force": 5}], "take no axial force"),
        ([{"element": "*"}], r"element 31 \(ZeroLength\) is no beam-column"),
        ([{"element": 11, "springs": 21}], r"element 21 \(ElasticBeam2d\) is no spring"),
        ([{"element": tag, "name": "A", "springs": "none"} for tag in (11, 12)], "11 and 12 are two members"),
        ([{"element": 12, "axial_force": 3000}], "all but crushes it"),
    ],
)
def test_members_that_cannot_be_checked_are_refused(rules, words):
    planar(PORTAL | {5: (0, 0)}, [(11, 5, 2), (12, 4, 3), (21, 2, 3), (31, 1, 5)], fixed=(1, 4))
    with pytest.raises(InputError, match=words):
        members(*rules)
