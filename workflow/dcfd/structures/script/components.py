"""The components that a study names in a script: their table, gauges and capacities."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from dcfd.damage.demands import Ductility, Gauge
from dcfd.errors import InputError, Problems, suggestion
from dcfd.files.document import Document
from dcfd.files.table import Row, Table, has_columns, key, read_table
from dcfd.structures.draft import Draft, Pair
from dcfd.structures.model import Probe, Term
from dcfd.study.components import Component
from dcfd.study.messages import validated

# The powers of force and length in each quantity, and in the force that does work on it.
_POWERS = {
    "rotation": (0, 0),
    "strain": (0, 0),
    "displacement": (0, 1),
    "curvature": (0, -1),
    "force": (1, 0),
    "moment": (1, 1),
}
_CONJUGATE = {"rotation": "moment", "curvature": "moment", "displacement": "force", "strain": "force"}
_TEXT = ("response", "quantity", "name", "section", "kind", "force")

Width = Callable[[int, tuple[str, ...]], int | None]
"""How many values an element gives for a response; None if there is no such element."""


def read_components(path: Path, states: list[str]) -> list[Component]:
    table = read_table(path, has_columns("element", "response"))
    fields = {key(name): name for name in Component.model_fields if name != "capacity"}
    for state in states:
        fields |= {
            key(f"capacity_{state}"): f"capacity {state}",
            key(f"capacity_{state}_negative"): f"negative {state}",
        }
    for name in table.header:
        if name and key(name) not in fields and not re.match("capacity_|note|comment", key(name)):
            raise InputError(f"{path}: unknown column '{name}'; {suggestion(name, list(fields))}")
        if re.match("capacity_", key(name)) and key(name) not in fields:
            raise InputError(
                f"{path}: the column '{name}' is for no limit state of the study; {suggestion(name, list(fields))}"
            )
    columns = {field: column for name, field in fields.items() if (column := table.find(name)) is not None}
    problems, components = Problems(), []
    for row in table.rows:
        with problems.collect():
            data = _entry(table, row, columns, states)
            lines: dict[tuple[str, ...], int] = {(name,): row.line for name in Component.model_fields}
            components.append(validated(Component, Document(path, data, lines | {(): row.line})))
    problems.raise_any()
    return components


def _entry(table: Table, row: Row, columns: dict[str, int], states: list[str]) -> dict[str, Any]:
    cells: dict[str, Any] = {
        field: (table.text(row, column) or None) if field in _TEXT else table.optional(row, column)
        for field, column in columns.items()
    }
    entry = {field: value for field, value in cells.items() if field in Component.model_fields and value is not None}
    entry |= {field: entry[field].casefold() for field in ("quantity", "kind") if field in entry}
    given = {state: (cells.get(f"capacity {state}"), cells.get(f"negative {state}")) for state in states}
    return entry | {
        "capacity": {
            state: pair if pair[1] is not None else pair[0] for state, pair in given.items() if pair != (None, None)
        }
    }


def _pair(capacity: float | Pair) -> Pair:
    return capacity if isinstance(capacity, tuple) else (capacity, capacity)


def add_component(draft: Draft, spec: Component, width: Width) -> str:
    """Returns the component's name."""
    response, name = tuple(spec.response.split()), spec.name or f"element {spec.element}"
    count = width(spec.element, response)
    if count is None:
        raise InputError(f"{name}: the model has no element {spec.element}; correct the tag")
    if not count:
        raise InputError(f"{name}: the element has no response '{spec.response}'; name one that eleResponse gives")
    if (spec.index is None and count > 1) or (spec.index or 1) > count:
        raise InputError(f"{name}: '{spec.response}' has {count} values; choose one with an index from 1 to {count}")
    if (spec.storey or 0) > len(draft.heights):
        raise InputError(f"{name}: there are only {len(draft.heights)} storeys; correct its storey")

    def term(words: tuple[str, ...], quantity: str) -> tuple[Term]:
        force, length = _POWERS[quantity]
        return (
            Term("element", spec.element, words, (spec.index or 1) - 1, draft.kilonewton**force * draft.metre**length),
        )

    force = tuple(spec.force.split()) if spec.force else _usual_force(response, spec.quantity)
    known = spec.quantity in _CONJUGATE and force and width(spec.element, force) == count
    if spec.force and not known:
        raise InputError(f"{name}: '{spec.force}' does not match the values of '{spec.response}'; correct 'force'")
    number = str(1 + sum(gauge.component == name for gauge in draft.gauges))
    gauge = draft.add(
        Gauge(name, spec.kind, spec.storey or 0, spec.section or number, number if spec.section else ""),
        Probe(term(response, spec.quantity), term(force, _CONJUGATE[spec.quantity]) if known else ()),
    )
    row: dict[str, Any] = {
        "component": name,
        "kind": spec.kind,
        "storey": spec.storey,
        "element": spec.element,
        "response": spec.response,
    }
    for state, capacity in spec.capacity.items():
        draft.capacities[state][gauge] = positive, negative = _pair(capacity)
        row |= {f"capacity_{state}": positive} | (
            {f"capacity_{state}_negative": negative} if negative != positive else {}
        )
    if spec.collapse:
        draft.collapse[gauge] = _pair(spec.collapse)
    if spec.yield_deformation and spec.yield_force and spec.ultimate_deformation:
        draft.ductility[gauge] = Ductility(
            *map(_pair, (spec.yield_deformation, spec.yield_force, spec.ultimate_deformation))
        )
    draft.table.append(row)
    return name


def _usual_force(response: tuple[str, ...], quantity: str) -> tuple[str, ...]:
    if response[0] == "section" and response[-1].startswith("deformation"):
        return (*response[:-1], "force")
    if response[0] == "material":  # a spring's material has its force as stress
        return (*response[:-1], "stress") if quantity != "strain" else ()
    return ("basicForce",) if re.fullmatch(r"(basicD|d)eformations?|chordRotation", response[0]) else ()
