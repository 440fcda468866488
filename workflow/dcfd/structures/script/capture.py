"""What a script asked of OpenSees, and how that is readied for a time history."""

from dataclasses import dataclass, field

from dcfd.errors import InputError
from dcfd.structures.model import Command, gravity_analysis

_LOADS = ("load", "eleLoad", "sp")
_DAMPING = ("rayleigh", "modalDamping", "modalDampingQ")
_UNDAMPED = ("zeroLength", "truss", "Truss", "corotTruss", "twoNodeLink")


@dataclass
class Capture:
    commands: list[Command] = field(default_factory=list)
    """Since the last wipe."""
    files: dict[str, str] = field(default_factory=dict)
    sways: list[list[list[float]]] = field(default_factory=list)
    """The floor nodes' displacements after each analysis."""
    read: list[str] = field(default_factory=list)
    wiped: bool = False
    notes: list[str] = field(default_factory=list)

    def named(self, *names: str) -> list[Command]:
        return [command for command in self.commands if command[0] in names]


def analysis_commands(capture: Capture) -> list[Command]:
    """The script's constraint handler where it is sound, and a solver that suits the model's size."""
    handler = (capture.named("constraints") or [("constraints", "Transformation")])[-1]
    if (
        not capture.named("equalDOF", "equalDOF_Mixed", "rigidDiaphragm", "rigidLink", "sp")
        and handler[1] == "Transformation"
    ):
        handler = ("constraints", "Plain")
    elif handler[1] == "Plain" and capture.named("rigidDiaphragm", "rigidLink"):
        handler = ("constraints", "Transformation")  # Plain would drop these constraints
    if any(command[:2] in (("element", "Joint2D"), ("element", "Joint3D")) for command in capture.commands):
        handler = handler if handler[1] != "Plain" else ("constraints", "Transformation")
    # The symmetric solver is much the fastest. An unsymmetric tangent only slows its convergence.
    general = handler[1] == "Lagrange" or capture.named("nDMaterial")
    system = "FullGeneral" if capture.named("modalDamping") else "UmfPack" if general else "ProfileSPD"
    return [handler, ("numberer", "RCM"), ("system", system)]


def without_damping(capture: Capture) -> Capture:
    def damps(command: Command) -> bool:
        return command[0] in _DAMPING or (command[0] == "region" and "-rayleigh" in command)

    return Capture(**vars(capture) | {"commands": [command for command in capture.commands if not damps(command)]})


def damping_warnings(capture: Capture, own: bool) -> list[str]:
    if own and without_damping(capture).commands == capture.commands:
        return ["the study keeps the script's damping, but the script sets no Rayleigh or modal damping"]
    springs = [c for c in capture.named("element") if c[1] in _UNDAMPED and "-doRayleigh" not in c]
    if not own and springs and len(springs) == len(capture.named("element")):
        return [
            "no element of the script takes stiffness-proportional damping, so the model has less damping than the "
            "study asks for: add '-doRayleigh', 1 to its springs and trusses"
        ]
    return []


def ready_commands(capture: Capture, horizontal: list[int], metre: float) -> tuple[list[Command], list[str]]:
    """The commands to replay, and warnings about load patterns that the script defined but never applied."""
    if capture.named("restore"):
        raise InputError(
            "the script restores a saved database, which cannot be replayed; build the model in the script"
        )
    last = max((i for i, command in enumerate(capture.commands) if command[0] == "analyze"), default=-1)
    done, pending = capture.commands[: last + 1], capture.commands[last + 1 :]
    if any(command[0] == "pattern" and command[1] != "Plain" for command in done):
        raise InputError(
            "the script runs an earthquake of its own, so the model arrives already shaken; "
            "name a function that only builds it and applies gravity"
        )
    patterns: list[list[Command]] = []
    rest = []
    for command in pending:
        if command[0] == "pattern":
            patterns.append([command])
        elif patterns and command[0] in (*_LOADS, "groundMotion", "imposedMotion"):
            patterns[-1].append(command)
        else:
            rest.append(command)

    def is_gravity(pattern: list[Command]) -> bool:
        lateral = any(c[0] == "sp" or (c[0] == "load" and any(c[2 + dof] for dof in horizontal)) for c in pattern[1:])
        return pattern[0][1] == "Plain" and len(pattern) > 1 and not lateral

    warnings = [
        f"the script's lateral load pattern {p[0][2]} is left out" for p in patterns if p[1:] and not is_gravity(p)
    ]
    commands = done + rest
    if gravity := [command for pattern in patterns if is_gravity(pattern) for command in pattern]:
        warnings.append("the script defines vertical loads but never analyses them, so they were applied as gravity")
        commands += [("loadConst", "-time", 0.0), ("wipeAnalysis",)] * bool(done)
        commands += [*gravity, ("wipeAnalysis",), *analysis_commands(capture), *gravity_analysis(metre)]
    # Modal damping needs the script's modes; otherwise they would only cost time in every run.
    return [c for c in commands if c[0] != "eigen" or capture.named("modalDamping", "modalDampingQ")], warnings
