"""The YAML file that describes a reinforced-concrete frame."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from dcfd.errors import located
from dcfd.files.document import Document, read_document
from dcfd.study.messages import validated
from dcfd.study.section import Count, NonNegative, Positive, Section
from dcfd.study.variation import changed

# The bounds catch millimetres given for metres, and kPa or GPa for MPa.
Diameter = Annotated[float, Field(ge=0.003, le=0.06)]
Size = Annotated[float, Field(ge=0.1, le=3)]
Span = Annotated[float, Field(ge=0.5, le=30)]
Concrete = Annotated[float, Field(ge=5, le=120)]
Steel = Annotated[float, Field(ge=150, le=1000)]
Bars = tuple[Count, Diameter]


class Grid(Section):
    """Bay lengths, m. Lines are A, B, ... along x and 1, 2, ... along y."""

    x: list[Span] = Field(max_length=25)
    y: list[Span] | None = Field(None, min_length=1, max_length=25)
    """Without it the frame is planar."""


class Materials(Section):
    """Mean properties, MPa."""

    fc: Concrete
    fy: Steel
    fyw: Steel | None = None
    """Of the ties; by default fy."""
    ec: Annotated[float, Field(ge=5e3, le=6e4)] | None = None
    """Of the concrete in hinge members; by default 22000 (fc/10)^0.3."""
    es: float = Field(200_000.0, ge=1e5, le=3e5)
    hardening: float = Field(0.01, gt=0, le=0.1)
    """Post-yield over elastic modulus of the bars."""


class Ties(Section):
    """Transverse steel."""

    diameter: Diameter
    spacing: float = Field(ge=0.03, le=1)
    legs: int = Field(2, ge=2)
    """In each direction."""


class CrossSection(Section):
    """A rectangle; all sizes in m. A column's `h` lies along x."""

    b: Size
    h: Size
    cover: float = Field(0.04, ge=0.01, le=0.15)
    """To the centre of the bars."""
    top: Bars
    """[count, diameter]."""
    bottom: Bars | None = None
    """By default as `top`, which a column's must be."""
    side: Bars | None = None
    """On each side face, between the top and bottom bars."""
    ties: Ties
    fc: Concrete | None = None
    """Where it differs from `materials`."""
    fy: Steel | None = None

    @model_validator(mode="after")
    def _bars_fit(self) -> Self:
        if 3 * self.cover > min(self.b, self.h) or min(self.top[0], (self.bottom or self.top)[0]) < 2:
            raise ValueError("a section needs a bar in each corner, and a cover under a third of its size")
        return self


class Detailing(Section):
    """What lowers the members' ultimate rotation."""

    seismic: bool = False
    hooks: bool = False
    """Ties closed with 135-degree hooks, which confine the core."""
    smooth_bars: bool = False
    lap: Positive | None = None
    """Length of the lap splices at the columns' ends, in bar diameters. Smooth bars are taken to be hooked."""


class Hysteresis(Section):
    """Pinching4's reloading point, as shares of the largest past excursion, and its force after unloading."""

    displacement: float = Field(0.3, gt=0, lt=1)
    force: float = Field(0.3, gt=0, le=1)
    unloading: float = Field(0.0, gt=-1, lt=1)


class Placement(Section):
    """Where a rule applies. A later rule replaces an earlier one."""

    storeys: list[Count] | None = None
    """From 1; by default all."""
    at: list[str] | None = None
    """Names or patterns: A or B2 for columns; A-B or A1-B1 for beams and infills. By default everywhere."""


class ColumnRule(Placement):
    """Columns."""

    section: str
    rotated: bool = False
    """Turn the section so that `h` lies along y."""


class BeamRule(Placement):
    """Beams, at the top of their storey."""

    section: str
    direction: Literal["x", "y"] | None = None


class Masonry(Section):
    """An infill wall; m and MPa."""

    thickness: float = Field(ge=0.03, le=1)
    e_vertical: float = Field(ge=100, le=3e4)
    e_horizontal: float = Field(ge=100, le=3e4)
    shear_modulus: float = Field(ge=40, le=2e4)
    poisson: float = Field(0.25, ge=0, lt=0.5)
    compression: float = Field(gt=0, le=40)
    """Vertical compressive strength."""
    sliding: float = Field(gt=0, le=3)
    """Bed-joint sliding strength."""
    diagonal: float = Field(gt=0, le=3)
    """Shear strength in the diagonal test."""
    backbone: Literal["sassun", "bertoldi", "de-risi"] | list[tuple[Positive, NonNegative]] = "sassun"
    """A published shape, or three or four points [drift, share of the peak force]."""

    @model_validator(mode="after")
    def _backbone_has_a_peak(self) -> Self:
        if isinstance(self.backbone, list):
            drifts, shares = [p[0] for p in self.backbone], [p[1] for p in self.backbone]
            if len(drifts) not in (3, 4) or drifts != sorted(set(drifts)) or max(shares) != 1 or min(shares[:-1]) == 0:
                raise ValueError("a backbone has 3 or 4 points with rising drifts, whose largest share is 1")
        return self


class InfillRule(Placement):
    """Infill panels."""

    masonry: str | None
    """null leaves the bays open."""
    opening: tuple[Positive, Positive] | None = None
    """[width, height] of an unreinforced opening, m."""


PerFloor = NonNegative | list[NonNegative]


class Loads(Section):
    """The seismic weight, which is also the mass. Include self-weight and walls. One value, or one per floor."""

    floor: PerFloor = 0.0
    """kN/m2."""
    width: Positive | None = None
    """The width of floor that a planar frame carries, m."""
    joint: PerFloor = 0.0
    """kN on every joint."""
    leaning: PerFloor = 0.0
    """kN that a planar frame braces but does not carry: it adds mass and P-Delta."""


class FrameFile(Section):
    """A reinforced-concrete building on a rectangular grid, fixed at its base."""

    format_version: Literal[1] = 1
    grid: Grid
    storeys: list[Span] = Field(min_length=1, max_length=100)
    """Heights, m, from the ground up."""
    materials: Materials
    detailing: Detailing = Detailing()
    hysteresis: Hysteresis = Hysteresis()
    sections: dict[str, CrossSection]
    masonry: dict[str, Masonry] = {}
    columns: list[ColumnRule]
    beams: list[BeamRule] = []
    infills: list[InfillRule] = []
    loads: Loads

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for key in ("floor", "joint", "leaning"):
            if isinstance(value := getattr(self.loads, key), list) and len(value) != len(self.storeys):
                raise ValueError(f"loads.{key} needs one value, or one for each of the {len(self.storeys)} floors")
        if self.grid.y and (self.loads.width or self.loads.leaning or not self.grid.x):
            raise ValueError("a 3D frame needs bays along x, and takes neither loads.width nor loads.leaning")
        if not self.grid.y and self.loads.floor and not (self.loads.width and self.grid.x):
            raise ValueError("a planar frame needs loads.width, and bays, to carry loads.floor")
        return self


def read_frame(path: Path, changes: dict[str, Any]) -> tuple[FrameFile, Document]:
    document = read_document(path)
    data = document.data
    with located(path):
        for dotted, value in changes.items():
            data = changed(data, dotted, value)
    return validated(FrameFile, replace(document, data=data)), document
