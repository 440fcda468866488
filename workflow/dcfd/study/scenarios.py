"""The earthquakes behind a site's hazard, and the models of their ground motion."""

from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from dcfd.study.section import NonNegative, Positive, Section
from dcfd.study.selection import Mechanism


class ModelInputs(Section):
    """What a model may need beyond magnitude and distance, under pygmm's names; in km and degrees. A scenario's own
    value replaces that of `ground_motion`."""

    vs30: Annotated[float, Field(ge=50, le=4000)] | None = None
    """m/s."""
    mechanism: Mechanism | None = None
    """Models count an oblique one as normal or reverse."""
    dist_rup: NonNegative | None = None
    """To the rupture."""
    dist_x: float | None = None
    """From the top of the rupture, across its strike: positive on the hanging wall."""
    dist_y0: NonNegative | None = None
    """Off the end of the rupture, along its strike."""
    dist_hyp: NonNegative | None = None
    """To the hypocentre."""
    dip: Annotated[float, Field(gt=0, le=90)] | None = None
    width: Positive | None = None
    """Of the rupture, down its dip."""
    depth_tor: NonNegative | None = None
    """To the top of the rupture."""
    depth_bor: NonNegative | None = None
    """To its bottom."""
    depth_hyp: NonNegative | None = None
    """Of the hypocentre."""
    depth_1_0: Annotated[float, Field(ge=0, le=5)] | None = None
    """To a shear-wave velocity of 1 km/s. By default from vs30."""
    depth_2_5: Annotated[float, Field(ge=0, le=20)] | None = None
    """To 2.5 km/s."""
    on_hanging_wall: bool | None = None
    """By default, true if dist_x is given and not negative."""
    region: str | None = None
    """The model's own name for it. By default its global one."""
    vs_source: str | None = None
    """`measured` or `inferred`."""
    event_type: str | None = None
    """Of a subduction model: `interface` or `intraslab`."""
    tectonic_region: str | None = None


class Scenario(ModelInputs):
    """An earthquake that contributes to the hazard."""

    magnitude: float = Field(ge=3, le=10)
    distance: float = Field(ge=0, le=1500)
    """Joyner-Boore's, km."""
    weight: Positive = 1.0
    """Over the sum of all."""


class GroundMotion(ModelInputs):
    """The ground-motion model of the site, or several."""

    model: str | None = None
    """pygmm's class, such as BooreStewartSeyhanAtkinson2014."""
    models: dict[str, Positive] | None = Field(None, min_length=1)
    """Instead: each class with its weight."""

    @field_validator("models", mode="before")
    @classmethod
    def _listed(cls, models: Any) -> Any:
        """They may also be a list of {model, weight}."""
        if isinstance(models, list) and all(
            isinstance(one, dict) and set(one) == {"model", "weight"} for one in models
        ):
            return {one["model"]: one["weight"] for one in models}
        return models

    @model_validator(mode="after")
    def _has_a_model(self) -> Self:
        self.require_one("model", "models")
        return self

    @property
    def weights(self) -> dict[str, float]:
        """By model. They add up to 1."""
        models = self.models or {self.model or "": 1.0}
        return {name: weight / sum(models.values()) for name, weight in models.items()}
