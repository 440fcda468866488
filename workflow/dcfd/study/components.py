"""The `components` of a script."""

from typing import Literal, Self

from pydantic import model_validator

from dcfd.study.section import Count, Positive, Section

Capacity = Positive | tuple[Positive, Positive]


class Component(Section):
    """A response of one element of a script. Values here are in m, rad, kN and kN m, whatever the script's units."""

    element: int
    response: str
    """As given to eleResponse, such as `deformation` or `section 1 deformation`."""
    index: Count | None = None
    """Which of the response's values, from 1. Required if there are several."""
    quantity: Literal["rotation", "displacement", "curvature", "strain", "force", "moment"]
    """What the value is, which decides how its unit converts."""
    name: str | None = None
    """Entries with the same name are one component, whose worst ratio counts."""
    section: str | None = None
    """Entries with the same name and section are the two axes of one section."""
    kind: Literal["column", "beam", "joint", "infill", "other"] = "other"
    storey: Count | None = None
    capacity: dict[str, Capacity] = {}
    """At each limit state: a magnitude, or [positive, negative] magnitudes."""
    collapse: Capacity | None = None
    """Columns are counted by storey; any other component ends the run by itself."""
    force: str | None = None
    """The response with the matching force. The usual ones are found without it."""
    yield_deformation: Positive | None = None
    """With the next two, for ductility and the damage indices."""
    yield_force: Positive | None = None
    ultimate_deformation: Positive | None = None

    @model_validator(mode="after")
    def _column_has_storey(self) -> Self:
        if self.kind == "column" and self.collapse and not self.storey:
            raise ValueError("a column with a collapse capacity needs its storey")
        return self
