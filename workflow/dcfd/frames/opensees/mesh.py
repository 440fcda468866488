"""A frame's nodes, masses, supports and materials as OpenSees commands, in kN and m."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from typing import Any

from dcfd.frames.geometry.grid import Joint, Position, per_floor
from dcfd.frames.geometry.vectors import XY, across
from dcfd.frames.members.backbone import Point
from dcfd.frames.members.layout import Layout
from dcfd.frames.opensees.signals import Signals
from dcfd.structures.model import Command, Misfit, Signal, gravity_analysis, node_term
from dcfd.units import G

RESIDUAL = 0.01  # of the peak strength, left in place of zero so that no spring leaves a node free
# The reloading point of a member that fails in shear. Its loops then hold 1/1.6 of the usual energy, as tested ones do.
SHEAR_PINCH = (0.45, 0.15)
OVERLOAD = 1.03


class Mesh:
    """A planar frame lies in x and y; a 3D one has z upwards and a rigid diaphragm at each floor."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.planar = layout.planar
        self.commands: list[Command] = [
            ("model", "basic", "-ndm", *((2, "-ndf", 3) if self.planar else (3, "-ndf", 6)))
        ]
        self.signals: dict[str, Signals] = {}
        """Of the members that have been made, by name."""
        self.misfits: list[Misfit] = []
        self.positions: dict[int, Position] = {}
        """Of the nodes."""
        self.leaning_nodes: list[int] = []
        self._loads: list[Command] = []
        self._is_under_gravity = False
        self._tags = count(1)
        self._shared: dict[Command, int] = {}
        self._diaphragms: dict[int, list[int]] = defaultdict(list)
        self._last_tag = {joint: 10 * n for n, joint in enumerate(layout.grid.joints)}
        plan = layout.plan
        in_floors = {joint for level in range(1, layout.grid.storeys + 1) for joint in plan.floor_joints(level)}
        self.nodes = {joint: self.node(joint, in_diaphragm=joint in in_floors) for joint in plan.joints}
        self.beam_nodes = dict(self.nodes)
        """The same as the columns', unless a joint has a spring."""
        self.cut_nodes = {
            (top, cut): self.node(top, drop=column.length - cut)
            for top, column in layout.columns.items()
            for cut in column.cuts
        }
        for joint, node in self.nodes.items():
            if layout.grid.is_on_ground(joint):
                self.fix(node)
            elif load := layout.gravity.on_joints[joint]:
                self.add_weight(node, load)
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

    def add_load(self, *command: Any) -> None:
        """A command of the pattern of gravity."""
        self._require_unloaded("a load")
        self._loads.append(command)

    def add_weight(self, node: int, weight: float) -> None:
        self.add_load("load", node, *((0.0, -weight, 0.0) if self.planar else (0.0, 0.0, -weight, 0.0, 0.0, 0.0)))

    def fix(self, node: int) -> None:
        self.commands.append(("fix", node, *[1] * (3 if self.planar else 6)))

    def _require_unloaded(self, what: str) -> None:
        if self._is_under_gravity:
            raise RuntimeError(f"{what} that is added after gravity would be lost; give its kind an earlier stage")

    def node(self, joint: Joint, in_diaphragm: bool = False, drop: float = 0.0) -> int:
        """A new node at a joint, or `drop` below it."""
        x, y, z = self.layout.grid.node_position(joint)
        tag = self._point(joint, x, y, z - drop)
        if in_diaphragm:
            self._require_unloaded("a node of a diaphragm")
            self._diaphragms[joint[2]].append(tag)
        return tag

    def free_node(self, beside: Joint, position: Position) -> int:
        """A new node anywhere, which belongs to no floor. Its tag is near those of a joint."""
        return self._point(beside, *position)

    def floor_node(self, beside: Joint, position: Position) -> int:
        """A new node anywhere in the diaphragm of a joint's floor. A planar frame has no diaphragm."""
        self._require_unloaded("a node of a diaphragm")
        node = self._point(beside, *position)
        self._diaphragms[beside[2]].append(node)
        return node

    def _point(self, beside: Joint, x: float, y: float, z: float) -> int:
        self._last_tag[beside] += 1
        while self._last_tag[beside] in self.positions:  # the joint before it has more than ten nodes
            self._last_tag[beside] += 1
        self.positions[self._last_tag[beside]] = (x, y, z)
        self.commands.append(("node", self._last_tag[beside], *((x, z) if self.planar else (x, y, z))))
        return self._last_tag[beside]

    def sway(self, joint: Joint, point: XY, direction: XY, factor: float) -> Signal:
        """How far a point in plan that a joint's node holds moves in a direction, times a factor."""
        node = self.nodes[joint]
        arm = -across(self.positions[node][:2], direction, point)
        shares = {0: direction[0]} if self.planar else {0: direction[0], 1: direction[1], 5: arm}
        return tuple(node_term(node, "disp", dof, factor * share) for dof, share in shares.items() if share)

    def turn(self, joint: Joint, axis: XY, factor: float) -> Signal:
        """A joint's rotation about a level axis, times a factor. A planar frame has only one."""
        shares = {2: 1.0} if self.planar else {3: axis[0], 4: axis[1]}
        if 1 in shares.values():  # a factor names the stored runs, even by whether it is an integer
            shares = {dof: round(share) for dof, share in shares.items()}
        return tuple(node_term(self.nodes[joint], "disp", dof, factor * s) for dof, s in shares.items() if s)

    def elastic(self, stiffness: float) -> int:
        return self.shared("uniaxialMaterial", "Elastic", float(stiffness))

    def pinching(self, positive: Sequence[Point], negative: Sequence[Point], shear_share: float = 0.0) -> int:
        """Pinching4 without cyclic loss of strength, so that the capacities read off its backbone stay true."""
        envelope = []
        for sign, points in ((1, positive), (-1, negative)):
            floor = RESIDUAL * max(force for _, force in points)
            for n, (deformation, force) in enumerate(points):
                # Pinching4 jumps over a branch that is exactly flat.
                envelope += [float(sign * max(force, floor) * (1 + 1e-6 * n)), float(sign * deformation)]
        pinch = (*self._reloading(shear_share), self.layout.spec.hysteresis.unloading) * 2
        # With no capacity for energy it skips the powers of its damage rules, which are zero anyway.
        return self.shared("uniaxialMaterial", "Pinching4", *envelope, *pinch, *[0.0] * 15, 0.0, "energy")

    def _reloading(self, shear_share: float) -> list[float]:
        """The shares of the largest deformation and of its force that a loop passes through."""
        spec = self.layout.spec
        # At the whole force the last leg is flat, and Pinching4 would jump over it.
        point = [spec.hysteresis.displacement, min(spec.hysteresis.force, 1 - 1e-6)]
        if "hysteresis" in spec.model_fields_set:
            return point
        return [usual + shear_share * (sheared - usual) for usual, sheared in zip(point, SHEAR_PINCH, strict=True)]

    def hinge(self, positive: Sequence[Point], negative: Sequence[Point], shear_share: float = 0.0) -> int:
        """The same for a force-based element, with a slight elastic part that the backbone includes.

        Such an element tests its iteration by work. On a branch without stiffness that is nil for any misfit, and it
        would accept a rotation of a million.
        """
        slight = RESIDUAL * min(points[2][1] / points[3][0] for points in (positive, negative))
        first, second = ([(x, force - slight * x) for x, force in points] for points in (positive, negative))
        return self.shared(
            "uniaxialMaterial", "Parallel", self.pinching(first, second, shear_share), self.elastic(slight)
        )

    def beside_fibres(self, points: Sequence[Point]) -> int:
        """The shear spring of a fibre column, from the same four points as a `hinge`. With Pinching4 in its place, the
        element's iteration stalls in some runs once the spring has begun to soften."""
        slight = RESIDUAL * points[2][1] / points[3][0]
        floor = RESIDUAL * points[1][1]
        envelope = [(x, max(force - slight * x, floor)) for x, force in points[1:]]
        loops = self.hysteretic(envelope, envelope, *self._reloading(1.0), 0.0)
        return self.shared("uniaxialMaterial", "Parallel", loops, self.elastic(slight))

    def hysteretic(self, positive: Sequence[Point], negative: Sequence[Point], *rules: float) -> int:
        """Three points each way; `rules` are pinchX, pinchY and the unloading stiffness's beta."""
        envelope = [
            float(sign * value)
            for sign, points in ((1, positive), (-1, negative))
            for x, y in points
            for value in (y, x)
        ]
        return self.shared("uniaxialMaterial", "Hysteretic", *envelope, *rules[:2], 0.0, 0.0, rules[2])

    def _planar_floors(self) -> list[int]:
        layout = self.layout
        for joint, weight in layout.gravity.moving.items():
            if not layout.grid.is_on_ground(joint):
                self.commands.append(("mass", self.nodes[joint], weight / G, 0.0, 0.0))
        lines = [joint[0] for joint in sorted(layout.plan.joints, key=layout.grid.xy)]
        ranks = {line: rank for rank, line in enumerate(dict.fromkeys(lines))}
        centre = (len(ranks) - 1) // 2
        middle = [
            min(layout.plan.floor_joints(level), key=lambda joint: abs(ranks[joint[0]] - centre))
            for level in range(layout.grid.storeys + 1)
        ]
        if layout.spec.loads.leaning:
            self._leaning_column(middle, list(ranks)[centre])
        return [self.nodes[joint] for joint in middle]

    def _leaning_column(self, joints: list[Joint], line: int) -> None:
        places = [(line, 0, level) for level in range(len(joints))]
        nodes = [self.free_node(place, self.layout.grid.position(place)) for place in places]
        self.leaning_nodes = nodes
        self.commands.append(("fix", nodes[0], 1, 1, 1))
        for level, (joint, node) in enumerate(zip(joints[1:], nodes[1:], strict=True), 1):
            weight = per_floor(self.layout.spec.loads.leaning, level)
            self.commands += [
                ("fix", node, 0, 0, 1),
                ("equalDOF", self.nodes[joint], node, 1),
                ("mass", node, weight / G, 0.0, 0.0),
            ]
            transformation = self.shared("geomTransf", "PDelta")
            self.add("element", "elasticBeamColumn", nodes[level - 1], node, 10.0, 3e7, 1e-12, transformation)
            self.add_load("load", node, 0.0, -weight, 0.0)

    def _masters(self) -> list[int]:
        """A node at each floor's centre of mass, with all of its inertia."""
        grid = self.layout.grid
        masters = []
        for level in range(grid.storeys + 1):
            centre = self.layout.gravity.centre(max(level, 1))
            last = (*grid.joints[-1][:2], level)
            node = self._point(last, centre.x, centre.y, grid.position(last)[2])
            mass = centre.load / G
            if level:
                self.commands.append(("mass", node, mass, mass, 0.0, 0.0, 0.0, mass * centre.spread))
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
        # A cracked hinge answers small shaking with its unloading stiffness, and not with its far softer tangent.
        # So the load rises a little too far and comes back, which leaves that stiffness for the modes.
        series = ("timeSeries", "Path", 1, "-time", 0.0, 1.0, 1.1, 2.0, "-values", 0.0, OVERLOAD, 1.0, 1.0)
        self.commands += [series, ("pattern", "Plain", 1, 1), *self._loads, *self.analysis]
        self.commands += gravity_analysis(1.0, steps=11)
        self._is_under_gravity = True
