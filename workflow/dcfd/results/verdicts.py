"""The fit and the check of one limit state."""

import math
from dataclasses import dataclass
from typing import Any

from dcfd.checks import Check
from dcfd.files.display import title_of
from dcfd.fragility import Fragility
from dcfd.fragility.result import empty_row
from dcfd.hazard import Hazard
from dcfd.study.variation import Parameters


@dataclass(frozen=True)
class Fitted:
    analysis: int
    """Its place among the planned analyses; -1 for a fragility that the study gives."""
    labels: Parameters
    fit: str
    limit_state: str
    n: int
    n_collapse: int
    fragility: Fragility | None
    beta_model: float
    warnings: list[str]
    """Those about the runs, and the reason if there is no fragility."""

    @property
    def key(self) -> dict[str, Any]:
        return {"analysis": self.labels["analysis"], "fit": self.fit, "limit_state": self.limit_state}

    @property
    def beta_uf(self) -> float | None:
        sampling = self.fragility.beta_uf if self.fragility else None
        return None if sampling is None else math.hypot(sampling, self.beta_model)

    def row(self) -> dict[str, Any]:
        row = self.fragility.row() if self.fragility else empty_row(self.n, self.n_collapse, [])
        own = {"beta_uf": self.beta_uf, "warnings": row["warnings"] + self.warnings, "beta_model": self.beta_model}
        return self.key | row | own | self.labels


@dataclass(frozen=True)
class Verdict:
    fitted: Fitted
    hazard: Hazard
    check: Check
    im: str
    unit: str
    site: str = ""

    @property
    def swept(self) -> bool:
        return "variant" in self.fitted.labels

    @property
    def title(self) -> str:
        return title_of(self.fitted.key | self.fitted.labels | {"site": self.site})

    @property
    def name(self) -> str:
        return f"{self.title} {self.fitted.limit_state}"

    def row(self) -> dict[str, Any]:
        place = {"site": self.site} if self.site else {}
        return self.fitted.key | self.check.row() | {"im": self.im, "im_unit": self.unit} | place | self.fitted.labels
