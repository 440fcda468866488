"""Lays a frame's members and gravity loads out on its grid."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from itertools import accumulate, product
from string import ascii_uppercase
from typing import TypeVar

from dcfd.errors import InputError, Problems, suggestion
from dcfd.files.document import Document
from dcfd.structures.frame.infill import Panel, panel
from dcfd.structures.frame.section import Rectangle
from dcfd.study.frame import BeamRule, FrameFile, Placement

Joint = tuple[int, int, int]
"""Line along x, line along y, level."""
Rule = TypeVar("Rule", bound=Placement)


@dataclass(frozen=True)
class Plane:
    """A member's section and clear length for bending in one vertical plane."""

    section: Rectangle
    clear: float
    span: float


@dataclass(frozen=True)
class Member:
    name: str
    kind: str
    start: Joint
    end: Joint
    length: float
    planes: dict[str, Plane]
    section_name: str
    axial: float = 0.0
    """kN, from tributary loads."""
    load: float = 0.0
    """kN/m."""


@dataclass(frozen=True)
class Infill:
    name: str
    start: Joint
    end: Joint
    """The ends of the beam above."""
    panel: Panel


class Layout:
    def __init__(self, spec: FrameFile, document: Document) -> None:
        self.spec, self._document, self._problems = spec, document, Problems()
        self.planar = spec.grid.y is None
        self._lines = [[0.0, *accumulate(sizes)] for sizes in (spec.grid.x, spec.grid.y or [], spec.storeys)]
        self.joints: list[Joint] = [(i, j, k) for k, j, i in product(*(range(len(c)) for c in reversed(self._lines)))]
        above = [joint for joint in self.joints if joint[2]]
        self._bays = {
            (joint, end): axis
            for joint in above
            for axis, end in (("x", (joint[0] + 1, *joint[1:])), ("y", (joint[0], joint[1] + 1, joint[2])))
            if end in self.joints
        }
        self.weights: dict[Joint, float] = {joint: self.per_floor(spec.loads.joint, joint[2]) for joint in above}
        for bay in self._bays:
            for joint in bay:
                self.weights[joint] += self._line_load(bay) * self._length(bay) / 2
        places: dict[tuple[Joint, ...], str] = {(joint,): "" for joint in above}
        bays: dict[tuple[Joint, ...], str] = {(start, end): axis for (start, end), axis in self._bays.items()}
        self._columns = self._assign("columns", spec.columns, places, "section", list(spec.sections))
        self._beams = self._assign("beams", spec.beams, bays, "section", list(spec.sections))
        infills = self._assign("infills", spec.infills, bays, "masonry", list(spec.masonry))
        self._problems.raise_any()
        self._depths: dict[tuple[Joint, str], float] = defaultdict(float)
        for bay, axis in self._bays.items():
            for joint in bay:
                self._depths[joint, axis] = max(self._depths[joint, axis], spec.sections[self._beams[bay].section].h)
        self.members = [self._column(joint) for joint in above] + [self._beam(bay) for bay in self._bays]
        self.infills = []
        for (start, end), rule in infills.items():
            name = f"I{end[2]}-{self._label((start, end))}"
            with self._problems.collect(f"{document.where('infills')}: {name}"):
                if rule.masonry:
                    self.infills.append(Infill(name, start, end, self._panel((start, end), rule.masonry, rule.opening)))
        self._problems.raise_any()

    def position(self, joint: Joint) -> tuple[float, float, float]:
        return self._lines[0][joint[0]], self._lines[1][joint[1]], self._lines[2][joint[2]]

    @staticmethod
    def per_floor(value: float | list[float], level: int) -> float:
        return value[level - 1] if isinstance(value, list) else value

    def _label(self, joints: Sequence[Joint]) -> str:
        return "-".join(ascii_uppercase[i] + ("" if self.planar else str(j + 1)) for i, j, _ in joints)

    def _length(self, bay: tuple[Joint, Joint]) -> float:
        return sum(self.position(bay[1])) - sum(self.position(bay[0]))

    def _line_load(self, bay: tuple[Joint, Joint]) -> float:
        """A floor panel's weight is spread evenly along the beams around it."""
        (i, j, level), grid = bay[0], self.spec.grid
        pressure, length = self.per_floor(self.spec.loads.floor, level), self._length(bay)
        if grid.y is None:
            return pressure * (self.spec.loads.width or 0.0)
        widths, n = (grid.y, j) if self._bays[bay] == "x" else (grid.x, i)
        return sum(pressure * length * width / (2 * (length + width)) for width in widths[max(n - 1, 0) : n + 1])

    def _assign(
        self, key: str, rules: Sequence[Rule], places: dict[tuple[Joint, ...], str], field: str, known: list[str]
    ) -> dict[tuple[Joint, ...], Rule]:
        assigned: dict[tuple[Joint, ...], Rule] = {}
        for number, rule in enumerate(rules):
            where = self._document.where(key, number)
            if (name := getattr(rule, field)) and name not in known:
                self._problems.add(f"{where}: there is no {field} '{name}'; {suggestion(name, known)}")
            if max(rule.storeys or [1]) > len(self.spec.storeys):
                self._problems.add(f"{where}: there are only {len(self.spec.storeys)} storeys; correct 'storeys'")
            axes = (rule.direction or "xy") if isinstance(rule, BeamRule) else "xy"
            for pattern in rule.at or ["*"]:
                matches = [p for p, axis in places.items() if axis in axes and fnmatchcase(self._label(p), pattern)]
                if not matches:
                    labels = list(dict.fromkeys(map(self._label, places)))
                    self._problems.add(f"{where}: nothing is at '{pattern}'; {suggestion(pattern, labels)}")
                assigned |= {place: rule for place in matches if not rule.storeys or place[0][2] in rule.storeys}
        if key != "infills" and (bare := [place for place in places if place not in assigned]):
            self._problems.add(
                f"{self._document.where(key)}: {self._label(bare[0])} of storey {bare[0][0][2]} has no section; "
                "start with a rule that covers all"
            )
        return assigned

    def _column_sections(self, top: Joint) -> dict[str, Rectangle]:
        rule = self._columns[(top,)]
        spec = self.spec.sections[rule.section]
        if spec.bottom not in (None, spec.top):
            raise InputError(
                f"{self._document.where('sections', rule.section)}: a column's bars must be symmetric; remove 'bottom'"
            )
        section = Rectangle.of(spec, self.spec.materials)
        return {"x": section.turned(), "y": section} if rule.rotated else {"x": section, "y": section.turned()}

    def _column(self, top: Joint) -> Member:
        i, j, level = top
        height, sections, planes = self.spec.storeys[level - 1], self._column_sections(top), {}
        for axis in "x" if self.planar else "xy":
            clear = self._clear(height, self._depths[top, axis], self._depths[(i, j, level - 1), axis])
            # Without beams the column is a cantilever, whose shear span reaches the top.
            planes[axis] = Plane(sections[axis], clear, clear / 2 if self._bays else clear)
        axial = sum(self.weights[i, j, k] for k in range(level, len(self.spec.storeys) + 1))
        return Member(
            f"C{level}-{self._label([top])}",
            "column",
            (i, j, level - 1),
            top,
            height,
            planes,
            self._columns[(top,)].section,
            axial,
        )

    def _clear(self, length: float, *depths: float) -> float:
        if (clear := length - sum(depths) / 2) < 0.2:
            raise InputError(
                f"{self._document.path}: a member of {length:g} m has no length between its joints; check the sizes"
            )
        return clear

    def _beam(self, bay: tuple[Joint, Joint]) -> Member:
        axis, length, name = self._bays[bay], self._length(bay), self._beams[bay].section
        clear = self._clear(length, *(self._column_sections(joint)[axis].h for joint in bay))
        plane = Plane(Rectangle.of(self.spec.sections[name], self.spec.materials), clear, clear / 2)
        return Member(
            f"B{bay[0][2]}-{self._label(bay)}", "beam", *bay, length, {axis: plane}, name, load=self._line_load(bay)
        )

    def _panel(self, bay: tuple[Joint, Joint], masonry: str, opening: tuple[float, float] | None) -> Panel:
        axis = self._bays[bay]
        columns = [self._column(joint) for joint in bay]
        stiffness = sum(c.planes[axis].section.ec * c.planes[axis].section.inertia for c in columns) / 2
        length, height = self._beam(bay).planes[axis].clear, columns[0].planes[axis].clear
        return panel(self.spec.masonry[masonry], length, height, columns[0].length, stiffness, opening)
