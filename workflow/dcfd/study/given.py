"""The `demands` and `fragilities` sections, which can both do without any time history."""

from typing import Self

from pydantic import Field, model_validator

from dcfd.study.section import NonNegative, Positive, Ratio, Section


class PowerDemand(Section):
    """The median demand a im^b, in the hazard's IM, with its record-to-record dispersion."""

    a: Positive
    b: Positive
    beta: NonNegative


class Demand(Section):
    """The hazard curve of a demand, and demand-based checks against it (Jalayer and Cornell 2003)."""

    analysis: str | None = None
    measure: str | None = None
    """With `analysis`: a damage measure, or the name of a limit state for its DCR."""
    given: PowerDemand | None = None
    levels: list[Positive] = []
    """Demands at which the curve is wanted, besides those that are chosen to draw it."""
    capacity: dict[str, Positive] = {}
    """The median capacity at each limit state to check. The checks need a regression, so not an IDA."""
    beta_rc: NonNegative = 0.0
    """Randomness of the capacity. If uncorrelated, the curve also gets the rate of exceeding such a capacity."""
    beta_uc: NonNegative = 0.0
    """Uncertainty of the median capacity."""
    beta_ud: NonNegative | None = None
    """Uncertainty of the median demand. By default the analysis's beta_uf times b, and 0 for a given demand."""
    rho_r: float = Field(0.0, ge=-1, le=1)
    """Correlation of the randomness in demand and capacity."""
    rho_u: float = Field(0.0, ge=-1, le=1)
    """Correlation of their uncertainties."""
    confidence: Ratio = 0.5
    """The confidence that a check must reach."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        self.require_one("analysis", "given")
        if self.analysis and not self.measure:
            raise ValueError("name the measure of the analysis, such as drift")
        return self


class GivenFragility(Section):
    """A lognormal fragility from elsewhere, in the hazard's IM, to be checked like a fitted one."""

    limit_state: str
    median: Positive
    beta: NonNegative
    beta_uf: NonNegative = 0.0
