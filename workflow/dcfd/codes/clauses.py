"""The clause that gives each capacity of the table `members`."""

from dcfd.codes.items import Meaning
from dcfd.damage.demands import Gauge
from dcfd.study.structures import Capacities

_NTC = {
    "yield": "Circolare C8.7.2.3.4, eq. C8.7.2.7",
    "three-quarters": "Circolare C8.7.2.3.3: 3/4 of eq. C8.7.2.1",
    "ultimate": "Circolare C8.7.2.3.2, eq. C8.7.2.1",
    "shear": "Circolare C8.7.2.3.5: eq. C8.7.2.8, or at a ductility under 3 the truss of NTC 4.1.2.3.5.2",
    "wall shear": "Circolare C8.7.2.3.5: eq. C8.7.2.8, or across the wall at a ductility under 3 EN 1992-1-1 6.2.2",
    "drift": "NTC 7.3.6.1",
}
_EC8 = {
    "yield": "EN 1998-3 A.3.2.4",
    "three-quarters": "EN 1998-3 A.3.2.3: 3/4 of eq. A.1",
    "ultimate": "EN 1998-3 A.3.2.2, eq. A.1",
    "shear": "EN 1998-3 A.3.3.1",
    "wall shear": "EN 1998-3 A.3.3.1, or across the wall at a ductility under 3 EN 1992-1-1 6.2.2",
    "drift": "EN 1998-1 4.4.3.2",
}
_OF_ANY_CODE = {
    "joint_shear": "Circolare C8.7.2.3.5, eqs. C8.7.2.11 and C8.7.2.12",
    "joint": "no clause: the backbone of the joint's spring",
    "shear_failure": "no clause: the deformation at which the model's member fails in shear",
    "infill": "no clause: the backbone of the panel",
    "infill_shear": "EN 1998-1 5.9(4), with the force that the panel reached",
    "tension": "no clause: the bars' stretch and the hinge's rotation together",
    "gap": "no clause: the gap around a separated panel",
    "brace": "EN 1998-3 annex B [unchecked]",
    "stroke": "no clause: the stroke of the maker's tests",
    "axial": "0.8 A fc + As fy in compression, and As fy in tension [unchecked]",
}
# By the words that end a gauge's section.
_OF_MECHANISMS = {"web crushing": "EN 1998-3 A.3.3.1, eq. A.15", "sliding": "NTC 7.4.4.5.1, eqs. 7.4.19 to 7.4.22"}
# By technique and check: what is added to the clause under the Circolare, and under EN 1998-3.
_JACKET = ("jacket by C8.7.4.2.1", "jacket by A.4.2 [unchecked]")
_CAGE = ("cage by C8.7.4.2.2", "cage by Circolare C8.7.4.2.2")
_OF_TECHNIQUES = {
    ("jacket", "rotation"): _JACKET,
    ("jacket", "shear"): _JACKET,
    ("cage", "rotation"): (
        "or if more, eq. C8.7.2.5 in the cage of C8.7.4.2.2",
        "or if more, Circolare eq. C8.7.2.5 in the cage of C8.7.4.2.2 [unchecked]",
    ),
    ("cage", "shear"): _CAGE,
    ("wrap", "rotation"): (
        "or if more, eq. C8.7.2.5 in the wrap of CNR-DT 200 [unchecked]",
        "wrap by A.4.4.3 [unchecked]",
    ),
    ("wrap", "shear"): ("wrap by EN 1998-3 A.4.4.2 [unchecked]", "wrap by A.4.4.2 [unchecked]"),
    ("joint", "joint"): ("its clamping has no clause [unchecked]",) * 2,
}
STATED = "stated in the study"
BACKBONE = "no clause: the member's own backbone"


def clause_of(gauge: Gauge, meaning: Meaning, capacities: Capacities, threshold: str | None) -> str:
    """`threshold` is the limit state's."""
    clause = _as_built(gauge, meaning, capacities, threshold)
    check = meaning.item.check
    added = _OF_TECHNIQUES.get((meaning.technique, check))
    # A wrap or a cage adds to no rotation but a column's ultimate one.
    is_confined = meaning.item.kind == "column" and threshold != "yield"
    if not added or clause.startswith("no clause") or not (check != "rotation" or is_confined or added is _JACKET):
        return clause
    return f"{clause}; {added[capacities.model != 'ntc2018']}"


def _as_built(gauge: Gauge, meaning: Meaning, capacities: Capacities, threshold: str | None) -> str:
    check = meaning.item.check
    if meaning.is_stated:
        return STATED
    if gauge.kind in _OF_ANY_CODE:
        return _OF_ANY_CODE[gauge.kind]
    if capacities.model == "backbone":
        return STATED if check == "drift" else BACKBONE
    if check == "shear" and gauge.component.startswith("F") and meaning.item.kind == "stair":  # a slab without ties
        return "NTC 4.1.2.3.5.1" if capacities.model == "ntc2018" else "EN 1992-1-1 6.2.2"
    for mechanism, clause in _OF_MECHANISMS.items():
        if gauge.section.endswith(mechanism):
            return clause
    clauses = _NTC if capacities.model == "ntc2018" else _EC8
    if gauge.section.endswith("diagonal tension"):
        return clauses["wall shear"]
    return clauses.get(str(threshold) if check == "rotation" else check, BACKBONE)
