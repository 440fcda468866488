"""What a frame's gravity analysis says of its capacities."""

from collections.abc import Mapping

import numpy as np

from dcfd.damage.dcr import Criterion
from dcfd.damage.demands import AXIAL
from dcfd.files.write import Rows
from dcfd.simulation.history import shake
from dcfd.simulation.motion import Motion
from dcfd.structures.model import Model

OFF = 0.35, 100.0  # a share, and kN, by both of which an axial force must differ from the tributary one


def rest_warnings(model: Model, criteria: Mapping[str, Criterion], components: Rows) -> list[str]:
    """For each limit state that gravity alone exceeds, and for a column whose backbone has the wrong axial force."""
    demands, warnings = shake(model, Motion(0.01, np.zeros((len(model.dofs), 2)), 0), 1.0).demands, []
    for state, criterion in criteria.items():
        (ratio,), (name,) = criterion(demands[None])
        if ratio >= 1:
            size = f"of {ratio:.2f}" if ratio < 100 else "over 100"
            warnings.append(f"{name} has a DCR {size} for {state} under gravity alone: check its loads and capacities")
    assumed = {row["component"]: row["axial_force"] for row in components if row["kind"] == "column"}
    for gauge, row in zip(model.gauges, demands, strict=True):
        # Only the sign in which the gauge has moved holds a force, and a column that does not bend has none.
        if gauge.kind == "column" and (force := row[AXIAL].sum()):
            tributary = assumed[gauge.component]
            if abs(force - tributary) > max(OFF[0] * max(force, tributary), OFF[1]):
                text = f"{gauge.component} carries {force:.0f} kN, but its strength and capacities are for a tributary "
                return [*warnings, f"{text}{tributary:.0f} kN: check them, or describe the building in a script"]
    return warnings
