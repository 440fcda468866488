"""The frames of the engines' benchmarks, and their single time histories."""

from dataclasses import replace
from pathlib import Path
from string import ascii_uppercase

import numpy as np
import yaml

from benchmarks.measure import ROOT, suite
from dcfd.damage.demands import magnitudes
from dcfd.engines.motion import Motion, motion_of
from dcfd.engines.table import simulate
from dcfd.preparation.buildings import analyse, draft_of_frame
from dcfd.study.structures import Frame

STATES = ["SLD", "SLV-infills", "SLV", "SLC"]
PLANAR = ROOT / "models/infilled-frame.yaml"
LAQUILA = ROOT / "models/laquila.yaml"
SOLVER = {"window": True, "tail": 0}


def like_laquila(along_x, along_y, storeys):
    """The file of a frame with so many columns and storeys, and infills all round. A tall one has stouter columns."""
    frame = yaml.safe_load(LAQUILA.read_text())
    frame["grid"] = {
        "x": np.resize([5.0, 4.5, 5.5, 4.0], along_x - 1).tolist(),
        "y": np.resize([4.5, 4.0, 5.0], along_y - 1).tolist(),
    }
    frame["storeys"] = [3.0] * storeys
    frame["loads"]["floor"] = [10] * (storeys - 1) + [7]
    frame["columns"][1]["storeys"] = list(range(1, storeys // 2 + 1))
    last = ascii_uppercase[along_x - 1]
    frame["infills"] = [{"masonry": "clay", "at": ["?1-?1", f"?{along_y}-?{along_y}", "A?-A?", f"{last}?-{last}?"]}]
    if storeys > 5:
        frame["sections"]["lower"] |= {"b": 0.5, "h": 0.6}
        frame["sections"]["upper"] |= {"b": 0.4, "h": 0.4}
    path = Path(f"{along_x}x{along_y}x{storeys}.yaml").absolute()
    path.write_text(yaml.safe_dump(frame))
    return path


def structure_of(file, states=STATES, **keys):
    spec = Frame(type="frame", file=file, engine="compiled", solver=SOLVER, **keys)
    return analyse("frame", spec, draft_of_frame(spec, states), states).structure


def window(system, name, seconds=None):
    """The record's significant window, or the first seconds of that."""
    record = next(record for record in suite() if record.id == name)
    whole = motion_of(record.traces[: system.directions], system.settings)
    return Motion(whole.dt, whole.acceleration[:, : round(seconds / whole.dt) + 1], 0) if seconds else whole


def run_once(system, motion, scale):
    return next(simulate(system, motion, [scale]))


def dcr_of(structure, state, done):
    return float(structure.criteria[state](done.demands[None])[0][0])


def scale_within(structure, motion, state="SLV"):
    """The last of scales a fifth apart at which the building stands within the limit state."""
    scale = 0.3
    while (done := run_once(structure.system, motion, 1.2 * scale)).status == "completed":
        if dcr_of(structure, state, done) > 1:
            break
        scale *= 1.2
    return scale


def differences(system, ours, theirs):
    """For each kind of gauge, the worst difference of a peak, over the largest peak of that kind."""
    kinds = np.array([gauge.kind for gauge in system.gauges])
    reference = magnitudes(theirs.demands)
    errors = np.abs(magnitudes(ours.demands) - reference)
    return {kind: errors[kinds == kind].max() / (reference[kinds == kind].max() or 1) for kind in set(kinds)}


def in_opensees(system):
    """The same frame in OpenSees, at that engine's default step."""
    return replace(system, engine="opensees", settings=replace(system.settings, converged_step=0.0))
