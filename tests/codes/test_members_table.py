"""The rows of `members`, against the criterion that the rest of dcfd uses."""

import numpy as np
import pytest

from dcfd.codes.members import MemberChecks, failure_text
from dcfd.damage.dcr import Criterion
from dcfd.damage.demands import COLUMNS, Gauge
from dcfd.study.structures import Capacities
from tests.codes.pushed import under_code
from tests.support import write_frame

NTC = Capacities(model="ntc2018")


def peaks(*rows):
    demands = np.zeros((len(rows), len(rows[0]), len(COLUMNS)))
    demands[..., 0] = rows
    return demands


@pytest.mark.parametrize("biaxial", ["srss", "max"])
def test_every_component_has_the_criterions_own_dcr(project, biaxial):
    frame = write_frame(grid={"x": [5], "y": [4]}, loads={"floor": 8})
    building, spec, action = under_code(frame | {"biaxial": biaxial, "joints": "springs"})
    rng = np.random.default_rng(0)
    seen = set()
    for state in action.states:
        criterion = building.structure.criteria[state.name]
        sizes = np.array([[100.0 if gauge.kind.endswith("shear") else 0.01] for gauge in criterion.gauges])
        demands = rng.uniform(0, 1, (3, len(sizes), len(COLUMNS))) * sizes * np.resize([1, -1], len(COLUMNS))
        checks = MemberChecks(criterion, building.components)
        reading = checks.read(demands)
        assert np.sort(reading.dcr) == pytest.approx(np.sort(criterion.component_ratios(demands)))
        rows = checks.rows(reading.at(0), spec.capacities, state.threshold)
        assert [row["demand"] / row["capacity"] for row in rows] == pytest.approx([row["dcr"] for row in rows])
        assert len({(row["component"], row["check"]) for row in rows}) == len(rows)
        assert {row["component"] for row in rows if row["kind"] != "storey"} <= set(building.lines)
        assert all(row["clause"] and row["unit"] and row["storey"] for row in rows)
        seen |= {(row["kind"], row["check"]) for row in rows}
    members = {(kind, check) for kind in ("beam", "column") for check in ("rotation", "shear")}
    assert seen == members | {("column", "drift"), ("storey", "drift"), ("joint", "joint")}


def test_two_axes_have_the_capacity_in_the_direction_of_their_demand():
    gauges = tuple(Gauge("C1", "column", 1, end, axis) for end in ("bottom", "top") for axis in "xy")
    checks = MemberChecks(Criterion(gauges, np.array([[0.01] * 2, [0.02] * 2] * 2)), [])
    (row,) = checks.rows(checks.read(peaks([0.001, 0, 0.003, 0.008])).at(0), NTC, "three-quarters")
    assert (row["demand"], row["dcr"], row["place"]) == (pytest.approx(73e-6**0.5), pytest.approx(0.5), "top y")
    assert "C8.7.2.3.3" in row["clause"]


def test_three_records_take_the_worst_and_seven_the_mean():
    checks = MemberChecks(Criterion((Gauge("C1", "column"),), np.ones((1, 2))), [])
    three = checks.read(peaks([0.6], [0.9], [1.2]))
    seven = checks.read(peaks([0.6], [0.9], [1.2], [0.7], [0.8], [0.5], [0.9]))
    assert three.at(three.dcr.argmax(axis=0)).dcr == pytest.approx([1.2])
    assert seven.mean().dcr == pytest.approx([0.8])


def test_a_new_kind_of_gauge_gets_its_row_and_no_made_up_unit():
    gauges = (Gauge("D1", "brace", 1), Gauge("D1 buckling", "shortening", 1))
    checks = MemberChecks(Criterion(gauges, np.ones((2, 2))), [{"component": "D1", "kind": "brace"}])
    _, row = checks.rows(checks.read(peaks([0.1, 1.5])).at(0), NTC, "ultimate")
    assert (row["component"], row["kind"], row["check"], row["unit"], row["dcr"]) == (
        "D1",
        "brace",
        "buckling",
        "",
        1.5,
    )
    assert failure_text(checks.items[1]) == "brace D1 fails its check of buckling"


def test_a_wall_does_not_cite_the_truss_that_only_columns_get():
    gauges = (Gauge("W1 shear", "shear", 1, "bottom diagonal tension"), Gauge("C1 shear", "shear", 1, "bottom"))
    checks = MemberChecks(Criterion(gauges, np.ones((2, 2))), [])
    wall, column = checks.rows(checks.read(peaks([1.5, 0.1])).at(0), NTC, "ultimate")
    assert ("truss" in wall["clause"], "truss" in column["clause"]) == (False, True)
