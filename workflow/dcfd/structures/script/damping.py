"""A script's own damping, which the study's replaces."""

from dcfd.structures.model import Command

_COMMANDS = (
    *("rayleigh", "modalDamping", "modalDampingQ", "damping"),
    *("setElementRayleighDampingFactors", "setElementRayleighFactors"),
)


def without_damping(commands: list[Command]) -> list[Command]:
    """Viscous materials and dampers stay: they are part of the building."""
    kept = []
    for command in commands:
        if command[0] in _COMMANDS or (command[0] == "region" and {"-rayleigh", "-damp"} & set(map(str, command))):
            continue
        if command[0] == "element" and "-damp" in command and any(one[0] == "damping" for one in commands):
            flag = command.index("-damp")
            command = command[:flag] + command[flag + 2 :]
        kept.append(command)
    return kept
