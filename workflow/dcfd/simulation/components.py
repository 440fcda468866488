"""Finds a study's components in the model that is built in OpenSees."""

from dcfd.errors import Problems
from dcfd.simulation.opensees import engine
from dcfd.structures.draft import Draft
from dcfd.structures.script.components import add_component
from dcfd.study.components import Component


def add_components(draft: Draft, components: list[Component], horizontal: list[int], up: int | None) -> None:
    ops, problems = engine(), Problems()
    elements = set(ops.getEleTags())
    names: dict[int, list[str]] = {}

    def width(element: int, response: tuple[str, ...]) -> int | None:
        return len(ops.eleResponse(element, *response) or ()) if element in elements else None

    def place(node: int) -> tuple[float, float, float]:
        point = [x * draft.metre for x in ops.nodeCoord(node)]
        return point[horizontal[0]], point[horizontal[-1]] * (len(horizontal) - 1), point[up or 0]

    for component in components:
        with problems.collect("components"):
            names.setdefault(component.element, []).append(add_component(draft, component, width))
    problems.raise_any()
    for element in sorted(elements) if up is not None else ():
        nodes = ops.eleNodes(element)
        for name in dict.fromkeys(names.get(element, [""])) if len(nodes) == 2 else ():
            draft.lines.setdefault(name, []).append((place(nodes[0]), place(nodes[1])))
