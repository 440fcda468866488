"""The `losses` section."""

from typing import Literal, Self

from pydantic import Field, model_validator

from dcfd.study.section import File, NonNegative, Positive, Ratio, Section


class LossFunction(Section):
    """Repair cost over the storey's whole value: k0 exp(-k1 ln EDP - k2 ln^2 EDP), held at its peak."""

    k0: Positive
    k1: float
    k2: NonNegative


class Hazus(Section):
    """Storey loss functions fitted to the HAZUS fragilities and repair costs of concrete moment frames."""

    code_level: Literal["high", "moderate", "low", "pre"]
    occupancy: Literal["RES3", "RES4", "COM4"] = "RES3"
    weights: tuple[NonNegative, NonNegative, NonNegative] = (0.32, 0.45, 0.23)
    """The structural, drift-sensitive and acceleration-sensitive shares of a storey's value."""

    @model_validator(mode="after")
    def _whole(self) -> Self:
        if abs(sum(self.weights) - 1) > 0.011 or not sum(self.weights[:2]):
            raise ValueError("the weights must add up to 1, with some of it on drift")
        return self


class Losses(Section):
    """Losses as shares of the replacement cost (Pereira and Romao), for every analysis of a script or frame."""

    hazus: Hazus | None = None
    drift: LossFunction | File | None = None
    """Replaces the function from `hazus`. A file is a table with the columns `edp` and `loss`, which is fitted."""
    acceleration: LossFunction | File | None = None
    """The same, of the absolute acceleration in g of the floor above the storey."""
    storey_values: list[Positive] | None = None
    """In any unit, from the ground up. By default equal."""
    demolition: tuple[Ratio, Positive] | None = Field((0.015, 0.3))
    """The median residual drift at which the building is demolished, and its dispersion; null for never."""
    total_at: str | None = "NC"
    """The limit state past which all is lost, if the study has it; null for collapse alone."""

    @model_validator(mode="after")
    def _has_functions(self) -> Self:
        if not self.hazus and not self.drift:
            raise ValueError("give hazus, or a function for drift")
        return self
