"""The whole study file."""

from typing import Literal

from pydantic import Field

from dcfd.study.analyses import Analysis
from dcfd.study.hazard import LimitState, SiteHazard
from dcfd.study.records import Records
from dcfd.study.section import Name, Section
from dcfd.study.structures import Equivalent, Frame, Script, Structure


class Report(Section):
    """What is written besides the tables."""

    notes: list[str] = []
    """Paragraphs shown under the verdicts, such as what the model assumes."""
    figure_formats: list[Literal["png", "pdf", "svg"]] = ["png"]


class Study(Section):
    """A dcfd study. Units: g, m, s, kN, t, MPa; drifts and rotations as ratios; rates per year."""

    format_version: Literal[1] = 1
    """The version of this file's format."""
    name: Name
    """Results go to results/<name>/."""
    records: Records
    hazard: SiteHazard
    limit_states: dict[str, LimitState] = Field(min_length=1)
    structures: dict[Name, Structure] = Field(min_length=1)
    analyses: dict[Name, Analysis] = Field(min_length=1)
    report: Report = Report()

    def limit_states_of(self, analysis: Analysis) -> list[str]:
        return list(dict.fromkeys(analysis.limit_states or self.limit_states))

    def states_checked_on(self, structure: str) -> list[str]:
        """The limit states that analyses apply to a structure, directly or through its equivalent oscillators."""
        users = {structure} | {n for n, s in self.structures.items() if isinstance(s, Equivalent) and s.of == structure}
        analyses = [analysis for analysis in self.analyses.values() if analysis.structure in users]
        return list(dict.fromkeys(state for analysis in analyses for state in self.limit_states_of(analysis)))

    @property
    def equivalents(self) -> dict[str, Equivalent]:
        """Those that an analysis uses."""
        used = {analysis.structure for analysis in self.analyses.values()}
        return {name: one for name, one in self.structures.items() if isinstance(one, Equivalent) and name in used}

    @property
    def buildings(self) -> dict[str, Script | Frame]:
        """Those that an analysis or its equivalent oscillators use."""
        used = {analysis.structure for analysis in self.analyses.values()} | {
            one.of for one in self.equivalents.values()
        }
        return {name: one for name, one in self.structures.items() if isinstance(one, Script | Frame) and name in used}
