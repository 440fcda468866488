"""A script's members: against the frame file of the same building, from tables, in sweeps and under a record."""

import runpy
from pathlib import Path

import numpy as np
import pytest

from dcfd.damage.demands import AXIAL, COLUMNS, PEAK, ROTATION
from dcfd.engines.opensees.interpreter import opensees
from dcfd.engines.table import key_of
from dcfd.errors import InputError
from dcfd.frames.build import draft_frame
from dcfd.preparation.buildings import strength_warnings
from dcfd.preparation.description import in_words
from dcfd.scripts.members.tables import read_members, read_sections
from dcfd.study.frame_parts import CrossSection
from dcfd.study.members import MemberRule
from dcfd.study.model import Study
from dcfd.study.structures import Frame, Script
from dcfd.study.variants import variants
from tests.scripts.concrete import BUILDING, CONCRETE, EC8, ENDS, NTC, STATES, added, recorded, rules_of, script
from tests.support import built, quake, shaken, small_study, write_frame

pytestmark = pytest.mark.usefixtures("project")


def both_ways(style, space, code):
    """The script's draft and the frame's, and each of the script's members by the frame's name."""
    opensees()
    runpy.run_path(str(BUILDING))["build"](style, space)
    scripted = added([1, 101, 201], (1e-3, 1e-3), members=rules_of(style, space), capacities=code)
    row = "?" * space
    frame = write_frame(
        grid={"x": [5, 4]} | ({"y": [4.5]} if space else {}),
        storeys=[3.4, 3.0],
        columns=[{"section": "column"}] + [{"section": "column", "at": ["B?"], "rotated": True}] * space,
        beams=[
            {"section": "span", "start": "outer", "end": "inner", "at": [f"A{row}-B{row}"]},
            {"section": "span", "start": "inner", "end": "outer", "at": [f"B{row}-C{row}"]},
            *[{"section": "cross", "direction": "y"}] * space,
        ],
        loads={"joint": 60, "lines": [{"load": 18}]},
        **CONCRETE,
    )
    return scripted, draft_frame(Frame.model_validate(frame | {"capacities": code}), STATES)


def in_the_frame(gauge, space):
    """The name of the frame's gauge for one of the script's. The plan's y runs against the script's z."""
    kind, storey, row, line = (int(digit) for digit in gauge.component.split()[1][:4])
    here = "_ABC"[line] + str(row + 1) * space
    there = {1: "", 2: "-" + "_ABC"[min(line + 1, 3)] + str(row + 1) * space, 3: f"-{here[0]}2"}[kind]
    place = {"start": "end", "end": "start"}[gauge.section] if kind == 3 else gauge.section
    shear = " shear" * (gauge.kind == "shear")
    return f"{'B' if there else 'C'}{storey}-{here}{there}{shear} {place} {gauge.direction.replace('z', 'y')}"


def differences(style, space, code):
    """The largest relative difference of the rotations and of the shears, in the columns and in the beams."""
    scripted, framed = both_ways(style, space, code)
    index = {gauge.name: i for i, gauge in enumerate(framed.gauges)}
    ends = {name for name, i in index.items() if framed.gauges[i].kind in ("column", "beam", "shear")}
    assert {in_the_frame(gauge, space) for gauge in scripted.gauges} == ends
    demands = np.zeros((6, len(COLUMNS)))  # from rest to a ductility of about 6, under three axial forces
    demands[:, ROTATION] = [[0.0], [0.012], [0.02], [0.03], [0.06], [0.02]]
    demands[:, AXIAL] = [[0.0], [300], [300], [900], [900], [-100]]
    worst = {}
    for i, gauge in enumerate(scripted.gauges):
        j = index[in_the_frame(gauge, space)]
        assert gauge.storey == framed.gauges[j].storey
        if gauge.kind == "shear":
            assert (i in scripted.varying["DL"], j in framed.varying["DL"]) == (False, False)
            ratios = [scripted.varying[state][i](demands) / framed.varying[state][j](demands) for state in STATES[1:]]
        else:
            ratios = [np.divide(scripted.capacities[state][i], framed.capacities[state][j]) for state in STATES]
        what = gauge.component.split()[0], "shear" if gauge.kind == "shear" else "rotation"
        worst[what] = max(worst.get(what, 0.0), float(np.abs(np.array(ratios) - 1).max()))
    assert scripted.warnings == []
    return worst


@pytest.mark.parametrize("space", [False, True], ids=["planar", "3D"])
@pytest.mark.parametrize(("style", "code"), [("offsets", EC8), ("centres", NTC), ("springs", EC8), ("springs", NTC)])
def test_a_script_and_a_frame_file_of_one_building_have_the_same_capacities(style, space, code):
    worst = differences(style, space, code)
    assert len(worst) == 4
    assert max(worst.values()) < 0.02, worst


def test_a_scripts_laps_under_ec8_3_are_a_frame_files(monkeypatch):
    def first_capacity():
        return next(iter(both_ways("offsets", False, EC8)[0].capacities["NC"].values()))[0]

    whole = first_capacity()
    monkeypatch.setitem(CONCRETE, "detailing", {"hooks": True, "lap": 15})
    assert first_capacity() < 0.7 * whole
    assert max(differences("offsets", False, EC8).values()) < 0.02


@pytest.mark.parametrize("space", [False, True], ids=["planar", "3D"])
def test_the_demands_are_opensees_own_where_one_element_is_a_member(space):
    ops = opensees()
    runpy.run_path(str(BUILDING))["build"]("offsets", space)
    draft = added([1, 101, 201], (1e-3, 1e-3), members=rules_of("offsets", space))
    at_rest = recorded(draft)
    ops.pattern("Plain", 2, 1)
    ops.load(203, 9e4, 0.0, *([5e4, 0.0, 0.0, 0.0] if space else [0.0]))
    assert ops.analyze(2) == 0
    values = recorded(draft)
    for row in draft.table:
        end = "ij".index(row["end"])
        about_y = space and (row["direction"] == "x") == (row["kind"] == "column")
        if row["response"] == "shear":
            own = ops.eleResponse(row["element"], "localForce")[end * (3 + 3 * space) + 1 + about_y] / 1000
        else:
            own = ops.eleResponse(row["element"], "basicDeformation")[1 + 2 * about_y + end]
        assert abs(values[row["gauge"]][0]) == pytest.approx(abs(own), rel=1e-6)
    # The push makes the near end of a beam sag and the far end hog, whichever way its element runs.
    for beam, axis in [(21011, "x"), (22011, "x"), *[(31031, "z")] * space]:
        near, far = (np.subtract(values[name], at_rest[name]) for name in (f"beam {beam} {end} {axis}" for end in ENDS))
        assert min(near) > 0 > max(far)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"members": []}, "'sections' is for members"),
        ({"materials": None}, "members need 'sections' and 'materials'"),
        ({"capacities": {"model": "backbone"}}, "members need a code"),
        ({"capacities": NTC | {"joints": True}}, "joints get no code's check"),
    ],
)
def test_a_study_must_describe_its_members_in_full(keys, words):
    with pytest.raises(ValueError, match=words):
        Script(**script(members=rules_of("offsets", False)) | keys)


def test_tables_in_other_units_equal_the_study():
    Path("sections.csv").write_text(
        "Section;b;h;Top;Bottom;Side;Ties diameter;Ties spacing;Flange width;Flange thickness;Flange bars;Hooks;fc\n"
        ";cm;cm;mm;mm;mm;mm;cm;m;mm;mm;;N/mm2\n"
        "column;30;50;4x18;;1 Ø 12;8;15;;;;;\n"
        "outer;30;55;3φ16;2x16 + 1x14;-;8;15;;;;no;\n"
        "inner;30;55;5d18;2x16+1x14;;8;15;0,8;50;2x10;;18,5\n",
        encoding="utf-8",
    )
    inline = CONCRETE["sections"] | {"inner": CONCRETE["sections"]["inner"] | {"fc": 18.5}}
    expected = {name: CrossSection(**inline[name]) for name in ("column", "outer", "inner")}
    assert read_sections(Path("sections.csv")) == expected
    Path("members.csv").write_text(
        "element,section,h_along,springs,shear_span (mm),axial_force (kip),short_columns,notes\n"
        "1???1,column,Local y,None,1400,100,yes,outer\n21011,outer,,21016 21017,,,,\n"
    )
    first, second = read_members(Path("members.csv"))
    assert (first.h_along, first.springs, first.shear_span, first.short_columns) == ("local y", "none", 1.4, True)
    assert first.axial_force == pytest.approx(444.822)
    assert second == MemberRule(element=21011, section="outer", springs="21016 21017")


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("c,300,500,3x16,8,150", "line 2.*should be less than or equal to 3"),
        ("c,0.3,0.5,3,0.008,0.15", "not a count and a diameter"),
        ("c,0.3,#N/A,3x0.016,0.008,0.15", "formula"),
        ("c,0.3,0.5,3x0.016,0.008,0.15\nc,0.3,0.4,3x0.016,0.008,0.15", "line 3: each section needs a name of its own"),
    ],
)
def test_a_wrong_table_of_sections_is_refused(rows, words):
    Path("sections.csv").write_text(f"section,b,h,top,ties_diameter,ties_spacing\n{rows}\n")
    with pytest.raises(InputError, match=words):
        read_sections(Path("sections.csv"))


def test_a_sweep_varies_the_materials_and_keeps_what_a_section_leaves_to_the_building():
    sweep = {"grid": {"materials.fc": [15, 30], "sections.column.detailing.lap": [20], "style": ["offsets"]}}
    keys = {"members": rules_of("offsets", False), "detailing": {"seismic": True}, "sweep": sweep}
    weak, strong = (variant.spec for variant in variants("s", Script(**script(**keys))))
    assert (weak.materials.fc, strong.materials.fc, weak.arguments) == (15, 30, {"style": "offsets"})
    assert [weak.sections[name].detailing.model_fields_set for name in ("outer", "column")] == [{"hooks"}, {"lap"}]
    bare = {key: value for key, value in script().items() if key not in (*CONCRETE, "capacities")}
    (variant,) = variants("s", Script(**bare, sweep={"grid": {"sections": [4], "materials": ["old"]}}))
    assert variant.spec.arguments == {"sections": 4, "materials": "old"}


@pytest.mark.parametrize(
    ("grid", "words"),
    [
        ({"materials.fc": [15]}, ["'materials.fc' varies the members' capacities"]),
        ({"fpc": [15]}, ["'fpc' varies the script's model"]),
        ({"materials.fc": [15], "strength": [15]}, []),
        ({"style": ["offsets"]}, []),
    ],
)
def test_a_strength_that_varies_in_only_the_model_or_the_capacities_is_warned_of(grid, words):
    structures = {"s": script(members=rules_of("offsets", False), sweep={"grid": grid})}
    study = Study.model_validate(small_study(records={"sources": [{"suite": "fema-p695"}]}, structures=structures))
    assert [warning.partition(",")[0] for warning in strength_warnings(study, "s@1")] == words


def test_a_shaken_script_is_judged_by_its_members_and_a_new_strength_repeats_no_run():
    keys = script(members=rules_of("springs", False), arguments={"style": "springs"})
    building = built(keys, STATES)
    run, gauges = shaken(building, quake(1, 0.5, seconds=1.0))
    rows = {row["gauge"]: row for row in building.components}
    criterion = building.structure.criteria["NC"]
    ratios = dict(zip(criterion.components, criterion.component_ratios(run.demands[None])[0], strict=True))
    ends = [f"beam 22011 {place} x" for place in ENDS]
    by_hand = [
        np.abs(gauges[end][PEAK]) / [rows[end]["capacity_NC"], rows[end]["capacity_NC_negative"]] for end in ends
    ]
    assert ratios["beam 22011"] == pytest.approx(np.max(by_hand))
    assert 0.05 < ratios["column 11021 shear"] < 2
    coverage = {state: {one.check: one for one in building.structure.coverage[state]} for state in STATES}
    assert [coverage["NC"][check].components for check in ("rotation", "shear")] == [10, 10]
    assert coverage["DL"]["shear"].why_not == "the code has no such check at yield"
    assert coverage["NC"]["other elements"].why_not == "17 of the model's 47 are in no component"
    assert in_words(building)["beams"] == "4 by ec8-3, with shear spans of 1.75 to 2.25 m"
    assert set(building.lines) == {"", *(name for name in ratios if "shear" not in name)}
    weaker = built(keys | {"materials": {"fc": 15, "fy": 400}, "capacities": NTC}, STATES)
    assert key_of(weaker.structure.system) == key_of(building.structure.system)
    assert weaker.components[0]["capacity_NC"] < building.components[0]["capacity_NC"]
