"""The SimCenter's JSON events: time series, and patterns that give each its direction."""

import json
from pathlib import PurePath
from typing import Any

import numpy as np

from dcfd.errors import InputError
from dcfd.records.formats.channel import Channel, NotAcceleration
from dcfd.records.formats.declared import Declared, settled_factor, settled_step

_AXES = {"x": 1, "y": 2, "z": 3}


def detect(head: str) -> bool:
    return head.lstrip().startswith("{") and any(f'"{key}"' in head for key in ("timeSeries", "data_x", "Events"))


def read(text: str, name: str, declared: Declared) -> list[Channel]:
    try:
        document = json.loads(text)
        events = document.get("Events", [document])
        channels = []
        for number, event in enumerate(events, 1):
            record = PurePath(name).stem + (f"_{number}" if len(events) > 1 else "")
            channels += _event({"units": document.get("units")} | event, record, declared)
    except InputError:
        raise
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError) as error:
        raise InputError(f"not a complete SimCenter event ({error!r:.80}); export it again") from None
    if not channels:
        raise NotAcceleration("no ground acceleration")
    return channels


def _event(event: dict[str, Any], record: str, declared: Declared) -> list[Channel]:
    series = {one["name"]: one for one in event.get("timeSeries", [])}
    patterns = [one for one in event.get("pattern", []) if one["type"] == "UniformAcceleration"]
    by_axis = [(int(one["dof"]), series[one["timeSeries"]]) for one in patterns]
    by_axis += [(dof, {"name": x, "data": event[f"data_{x}"]}) for x, dof in _AXES.items() if f"data_{x}" in event]
    stated = event["units"]
    if isinstance(stated, dict):
        stated = f"{stated['length']}/{stated.get('time', 's')}2" if "length" in stated else None
    channels = []
    for dof, one in sorted(by_axis, key=lambda pair: pair[0]):
        values = np.array(one["data"], dtype=float).ravel() * float(one.get("factor", 1))
        count = event.get("numSteps", values.size) if len(by_axis) == 1 else values.size
        notes = [f"numSteps is {count}, but the series has {values.size} samples"] if count != values.size else []
        if count > values.size + 1:  # it may count the start at rest
            raise InputError(f"{notes[0]}; export it again")
        dt = settled_step(declared, {"the file's": float(one.get("dT") or event["dT"])})
        label = one["name"] if dof < 3 else "up"
        channels.append(Channel(label, dt, values * settled_factor(declared, stated), record, record, notes=notes))
    return channels
