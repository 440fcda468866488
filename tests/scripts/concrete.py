"""The study of concrete_building.py, and ways to read the members of a script."""

import tempfile
from pathlib import Path

from dcfd.engines.opensees.interpreter import opensees
from dcfd.engines.opensees.recording import Recording
from dcfd.scripts.members.checks import add_members
from dcfd.scripts.members.schedule import read_schedule
from dcfd.structures.draft import Draft
from dcfd.study.structures import Script

BUILDING = Path(__file__).with_name("concrete_building.py")
ENDS = ("start", "end")
STATES = ["DL", "SD", "NC"]
TIES = {"diameter": 0.008, "spacing": 0.15}
BEAM = {"b": 0.3, "h": 0.55, "top": [2, 0.016], "bottom": [[2, 0.016], [1, 0.014]], "ties": TIES}
CONCRETE = {
    "materials": {"fc": 22, "fy": 420, "fyw": 330},
    "detailing": {"hooks": True},
    "sections": {
        "column": {"b": 0.3, "h": 0.5, "top": [4, 0.018], "side": [1, 0.012], "ties": TIES},
        "span": BEAM,
        "outer": BEAM | {"top": [3, 0.016], "detailing": {"hooks": False}},
        "inner": BEAM | {"top": [5, 0.018], "flange": {"width": 0.8, "thickness": 0.05, "bars": [2, 0.01]}},
        "cross": {"b": 0.25, "h": 0.45, "top": [4, 0.014], "bottom": [2, 0.014], "ties": TIES},
    },
}
EC8 = {"model": "ec8-3", "confidence_factor": 1.2}
NTC = {"model": "ntc2018", "confidence_factor": 1.35, "gamma_concrete": 1.4}


def script(**keys):
    spec = {"type": "script", "file": str(BUILDING), "function": "build", "floors": [1, 101, 201]}
    return spec | {"units": {"length": "mm", "force": "N"}, "capacities": EC8} | CONCRETE | keys


def rules_of(style, space):
    springs = {"springs": "attached"} if style == "springs" else {}
    parts = "123" if style == "centres" else "1"

    def rule(patterns, **keys):
        return {"element": [f"{pattern}{part}" for pattern in patterns for part in parts]} | springs | keys

    rules = [
        rule(["1???"], section="column", **{"h_along": "x"} if space else {}),
        rule(["21?1", "22?2"], section="span", start="outer", end="inner"),
        rule(["21?2", "22?1"], section="span", start="inner", end="outer"),  # those of the roof run backwards
    ]
    return rules + [rule(["1??2"], section="column", h_along="local y"), rule(["3???"], section="cross")] * space


def added(floors, units=(1.0, 1.0), up=1, commands=None, **keys):
    """The members of the model that stands in OpenSees."""
    ops = opensees()
    commands = commands or [("element", ops.eleType(tag), tag) for tag in ops.getEleTags()]
    draft = Draft(commands, [], floors, [3.0] * (len(floors) - 1), {"x": 0}, *units, up=up)
    add_members(draft, read_schedule(Script(**script(**keys)), STATES, []))
    return draft


def recorded(draft):
    """Each gauge's demand and force, as a time history would read them now."""
    recording = Recording(draft.probes, Path(tempfile.mkdtemp(dir=".")), {})
    opensees().record()
    row = recording.read()
    recording.close()
    pairs = zip(recording.demand(row)[0], recording.force(row)[0], strict=True)
    return {gauge.name: pair for gauge, pair in zip(draft.gauges, pairs, strict=True)}
