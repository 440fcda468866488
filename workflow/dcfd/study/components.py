"""The `components` of a script."""

import re
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Discriminator, Tag, field_validator, model_validator

from dcfd.study.section import Count, Positive, Section
from dcfd.study.tags import Tags, parts

Quantity = Literal["rotation", "displacement", "curvature", "strain", "force", "moment"]
Capacity = Positive | tuple[Positive, Positive]


def _points(points: list[list[float]]) -> list[list[float]]:
    if len(points) < 2 or {len(point) for point in points} not in ({2}, {3}):
        raise ValueError("give two or more points, all [axial force, capacity] or all [axial, positive, negative]")
    axial, *sides = zip(*points, strict=True)
    if any(first >= second for first, second in pairwise(axial)):
        raise ValueError("the axial forces must rise from point to point; they come first, with compression positive")
    if any(side[0] < 0 or side[-1] < 0 or min(side[1:-1], default=max(side)) <= 0 for side in sides):
        raise ValueError("capacities are magnitudes above zero; only the first or last point may have zero")
    return points


def _form(value: Any) -> str:
    nested = isinstance(value, list | tuple) and any(isinstance(item, list | tuple) for item in value)
    return "points" if nested else "constant"


Points = Annotated[list[list[float]], AfterValidator(_points)]
AnyCapacity = Annotated[Annotated[Capacity, Tag("constant")] | Annotated[Points, Tag("points")], Discriminator(_form)]


class Component(Section):
    """A response of some elements of a script. Values here are in m, rad, kN and kN m, whatever the script's units."""

    element: Tags
    """A tag, a range (`101-120`, `101-120:2`), a pattern (`1?1`, `2*`), or a list of these."""
    response: str
    """A name such as `chord_rotation` or `shear`; or, with `quantity`, as given to eleResponse."""
    end: Literal["i", "j", "both", 1, 2, 3, 4] = "both"
    """For a named response: one end of a member, or one face of a Joint2D."""
    axis: Literal["x", "y", "z", "xy", "xz", "yz"] | None = None
    """For a named response: the local axes. By default both bending axes, as the two axes of one section."""
    index: Count | None = None
    """Which of eleResponse's values, from 1. Required if there are several."""
    quantity: Quantity | None = None
    """What eleResponse's value is, which decides how its unit converts."""
    name: str | None = None
    """Entries with the same name are one component, whose worst ratio counts. `{element}` stands for the tag."""
    together: bool = False
    """The elements are one component, as the parts of one column are. Otherwise each is its own."""
    section: str | None = None
    """Entries with the same name and section are the two axes of one section."""
    kind: Literal["column", "beam", "joint", "infill", "other"] = "other"
    storey: Count | None = None
    """A column's is found from its place among the floors."""
    capacity: dict[str, AnyCapacity] = {}
    """At each limit state: a magnitude, [positive, negative] magnitudes, or points [axial force, magnitude]
    with compression positive."""
    axial_element: int | Literal["attached"] | None = None
    """The element whose axial force counts: a tag, or `attached` for the member that a spring is joined to."""
    collapse: Capacity | None = None
    """Columns are counted by storey; any other component ends the run by itself."""
    force: str | None = None
    """The response with the matching force. The usual ones are found without it."""
    yield_deformation: Positive | None = None
    """With the next two, for ductility and the damage indices."""
    yield_force: Positive | None = None
    ultimate_deformation: Positive | None = None

    @field_validator("element")
    @classmethod
    def _readable(cls, tags: Tags) -> Tags:
        if isinstance(tags, str) and re.fullmatch(r"\s*[+-]?\d+(\.0)?\s*", tags, re.ASCII):
            return int(tags.strip().removesuffix(".0"))
        parts(tags)
        return tags

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not self.response.strip():
            raise ValueError("the response is empty; name one, such as chord_rotation")
        if self.quantity is None and (self.index or self.force):
            raise ValueError("'index' and 'force' go with a 'quantity'; add it, or remove them for a named response")
        if self.together and (not self.name or "{element}" in self.name):
            raise ValueError("elements that are together need one name; give a 'name' without {element}")
        return self

    @property
    def varies(self) -> bool:
        """Whether a capacity depends on the axial force."""
        return any(isinstance(capacity, list) for capacity in self.capacity.values())

    def name_of(self, element: int) -> str:
        """The name of the component that one of the elements belongs to."""
        name = self.name or "element {element}"
        if "{element}" in name:
            return name.replace("{element}", str(element))
        return name if self.together or isinstance(self.element, int) else f"{name} {element}"
