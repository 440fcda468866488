"""A frame's nodes, masses, supports and materials as OpenSees commands, in kN and m."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from typing import Any

import numpy as np

from dcfd.arrays import floats
from dcfd.structures.frame.backbone import Point
from dcfd.structures.frame.layout import Joint, Layout
from dcfd.structures.model import Command, gravity_analysis
from dcfd.units import G

RESIDUAL = 0.01  # of the peak strength, left in place of zero so that no spring leaves a node free


class Mesh:
    """A planar frame lies in x and y; a 3D one has z upwards and a rigid diaphragm at each floor."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.planar = layout, layout.planar
        self.commands: list[Command] = [
            ("model", "basic", "-ndm", *((2, "-ndf", 3) if self.planar else (3, "-ndf", 6)))
        ]
        self.loads: list[Command] = []
        self._tags, self._shared = count(1), dict[Command, int]()
        self._diaphragms: dict[int, list[int]] = defaultdict(list)
        self._beside: dict[Joint, int] = defaultdict(int)
        self.nodes = {joint: self.node(joint, in_diaphragm=True) for joint in layout.joints}
        for joint, node in self.nodes.items():
            if not joint[2]:
                self.commands.append(("fix", node, *[1] * (3 if self.planar else 6)))
            elif load := layout.per_floor(layout.spec.loads.joint, joint[2]):
                self.loads.append(
                    ("load", node, *((0.0, -load, 0.0) if self.planar else (0.0, 0.0, -load, 0.0, 0.0, 0.0)))
                )
        self.floors = self._planar_floors() if self.planar else self._masters()

    def add(self, command: str, kind: str, *arguments: Any) -> int:
        """Issue a command with a new tag, and return the tag."""
        tag = next(self._tags)
        self.commands.append((command, kind, tag, *arguments))
        return tag

    def shared(self, command: str, kind: str, *arguments: Any) -> int:
        """Like `add`, but equal definitions share one tag."""
        key = (command, kind, *arguments)
        if key not in self._shared:
            self._shared[key] = self.add(*key)
        return self._shared[key]

    def node(self, joint: Joint, in_diaphragm: bool) -> int:
        tag = self._point(joint, *self.layout.position(joint))
        if in_diaphragm and joint[2]:
            self._diaphragms[joint[2]].append(tag)
        return tag

    def _point(self, beside: Joint, x: float, y: float, z: float) -> int:
        self._beside[beside] += 1
        tag = 10 * self.layout.joints.index(beside) + self._beside[beside]
        self.commands.append(("node", tag, *((x, z) if self.planar else (x, y, z))))
        return tag

    def elastic(self, stiffness: float) -> int:
        return self.shared("uniaxialMaterial", "Elastic", stiffness)

    def pinching(self, positive: Sequence[Point], negative: Sequence[Point]) -> int:
        """Pinching4 without cyclic loss of strength, so that the capacities read off its backbone stay true."""
        envelope = []
        for sign, points in ((1, positive), (-1, negative)):
            floor = RESIDUAL * max(force for _, force in points)
            envelope += [
                float(sign * value) for deformation, force in points for value in (max(force, floor), deformation)
            ]
        rule = self.layout.spec.hysteresis
        pinch = (rule.displacement, rule.force, rule.unloading) * 2
        return self.shared("uniaxialMaterial", "Pinching4", *envelope, *pinch, *[0.0] * 15, 10.0, "energy")

    def _planar_floors(self) -> list[int]:
        layout = self.layout
        for joint, weight in layout.weights.items():
            self.commands.append(("mass", self.nodes[joint], weight / G, 0.0, 0.0))
        middle = [(len(layout.spec.grid.x) // 2, 0, level) for level in range(len(layout.spec.storeys) + 1)]
        if layout.spec.loads.leaning:
            self._leaning_column(middle)
        return [self.nodes[joint] for joint in middle]

    def _leaning_column(self, joints: list[Joint]) -> None:
        nodes = [self.node(joint, False) for joint in joints]
        self.commands.append(("fix", nodes[0], 1, 1, 1))
        for level, (joint, node) in enumerate(zip(joints[1:], nodes[1:], strict=True), 1):
            weight = self.layout.per_floor(self.layout.spec.loads.leaning, level)
            self.commands += [
                ("fix", node, 0, 0, 1),
                ("equalDOF", self.nodes[joint], node, 1),
                ("mass", node, weight / G, 0.0, 0.0),
            ]
            transformation = self.shared("geomTransf", "PDelta")
            self.add("element", "elasticBeamColumn", nodes[level - 1], node, 10.0, 3e7, 1e-12, transformation)
            self.loads.append(("load", node, 0.0, -weight, 0.0))

    def _masters(self) -> list[int]:
        """A node at each floor's centre of mass, with the inertia of an evenly loaded slab and the joint loads."""
        layout, masters = self.layout, []
        width, depth, _ = layout.position(layout.joints[-1])
        for level in range(len(layout.spec.storeys) + 1):
            joints = [layout.position(joint) for joint in layout.joints if joint[2] == level]
            points = floats([*joints, (width / 2, depth / 2, 0)])[:, :2]
            slab, joint = (
                layout.per_floor(load, max(level, 1)) for load in (layout.spec.loads.floor, layout.spec.loads.joint)
            )
            masses = floats([*[joint] * len(joints), slab * width * depth]) / G
            centre = np.average(points, axis=0, weights=masses) if masses.any() else points[-1]
            node = self._point((*layout.joints[-1][:2], level), float(centre[0]), float(centre[1]), joints[0][2])
            if level:
                inertia = masses @ ((points - centre) ** 2).sum(axis=1) + masses[-1] * (width**2 + depth**2) / 12
                self.commands.append(("mass", node, *[float(masses.sum())] * 2, 0.0, 0.0, 0.0, float(inertia)))
            self.commands.append(("fix", node, *((0, 0, 1, 1, 1, 0) if level else [1] * 6)))
            masters.append(node)
        return masters

    @property
    def analysis(self) -> list[Command]:
        # Nodes are tagged floor by floor, which keeps the profile narrower than any automatic numbering.
        return [
            ("constraints", "Plain" if self.planar else "Transformation"),
            ("numberer", "Plain"),
            ("system", "ProfileSPD"),
        ]

    def apply_gravity(self) -> None:
        if not self.planar:
            self.commands += [
                ("rigidDiaphragm", 3, self.floors[level], *nodes) for level, nodes in self._diaphragms.items()
            ]
        self.commands += [("timeSeries", "Linear", 1), ("pattern", "Plain", 1, 1), *self.loads, *self.analysis]
        self.commands += gravity_analysis(1.0)
