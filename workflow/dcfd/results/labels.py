"""How an analysis is named in tables and files."""

from dataclasses import dataclass

from dcfd.study.variants import MARK
from dcfd.study.variation import Parameters


@dataclass(frozen=True)
class Labelled:
    """An analysis by its name, and in a sweep by the number and parameters of its variant."""

    name: str
    variant: Parameters

    @property
    def title(self) -> str:
        """Such as cloud, or cloud@3 in a sweep."""
        return f"{self.name}{MARK}{self.variant['variant']}" if self.variant else self.name

    @property
    def labels(self) -> Parameters:
        """The columns that tell this analysis's rows in every table."""
        return {"analysis": self.name} | self.variant
