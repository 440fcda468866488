"""The `damping` of a script or a frame."""

from typing import Annotated, Any, Literal

from pydantic import Discriminator, Tag, field_validator

from dcfd.study.section import Count, DampingRatio, Section
from dcfd.study.tags import Tags


class Rayleigh(Section):
    """Damping proportional to mass and stiffness."""

    type: Literal["rayleigh"] | None = None
    """May be left out."""
    ratio: DampingRatio = 0.05
    modes: tuple[Count, Count] | None = None
    """The two modes that get `ratio`. By default the first and the third, or the last if the model has fewer. In a
    planar building of one or two storeys the third mode is no sway, so state them there."""
    stiffness: Literal["committed", "current", "initial"] = "committed"
    """Initial stiffness gives spurious forces in springs that yield."""
    elements: Tags | None = None
    """Only these take the part that is proportional to stiffness, so the modes get less than `ratio`. For a script,
    tags, ranges or patterns, as for a component; for a frame, a list of `columns`, `beams`, `joints`, `infills` and
    `walls`."""

    @field_validator("elements")
    @classmethod
    def _some(cls, elements: Tags | None) -> Tags | None:
        if elements in ([], ""):
            raise ValueError("no element is named; name some, or leave the key out for all")
        return elements


class Modal(Section):
    """The same ratio in each of the first modes of the building under gravity, and none in the others."""

    type: Literal["modal"]
    ratio: DampingRatio = 0.05
    modes: Count | None = None
    """How many. By default all that the table `modes` lists, which is up to 12."""


def _form(value: Any) -> str | None:
    if isinstance(value, str):
        return value if value == "model" else None
    if isinstance(value, Section):
        return "modal" if isinstance(value, Modal) else "rayleigh"
    return str(value.get("type") or "rayleigh") if isinstance(value, dict) else None


def _choosing(*forms: str) -> Discriminator:
    message = f"should be {' or '.join(forms)}"
    return Discriminator(_form, custom_error_type="damping_form", custom_error_message=message)


_FORMS = ("Rayleigh's, as {ratio: 0.05}", "modal, as {type: modal, ratio: 0.05}")
FrameDamping = Annotated[Annotated[Rayleigh, Tag("rayleigh")] | Annotated[Modal, Tag("modal")], _choosing(*_FORMS)]
ScriptDamping = Annotated[
    Annotated[Literal["model"], Tag("model")] | Annotated[Rayleigh, Tag("rayleigh")] | Annotated[Modal, Tag("modal")],
    _choosing(*_FORMS, "the script's own, as the word model"),
]


def is_by_mode(damping: str | Rayleigh | Modal) -> bool:
    """Whether the study's damping is one whose ratio in each mode does not follow from Rayleigh's formula."""
    return isinstance(damping, Modal) or (isinstance(damping, Rayleigh) and damping.elements is not None)
