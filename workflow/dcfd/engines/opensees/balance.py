"""Finds the steps in which OpenSees left a member's springs out of equilibrium with its ends.

If Newton's method cycles within a force-based element, the element goes on with its initial stiffness. It then tests
only the deformations that the springs' tangents promise, so it passes at once, and the step is accepted.
"""

from dataclasses import dataclass

import numpy as np

from dcfd.arrays import Array
from dcfd.engines.opensees.recording import Recording
from dcfd.engines.soundness import UNBALANCED
from dcfd.structures.model import Model

# Of a spring's strength. On a flat branch even a small misfit hides a large force, which then comes as a blow.
TOLERANCE = 0.001


@dataclass(frozen=True)
class Imbalance:
    row: int
    member: str

    def __str__(self) -> str:
        return f"{UNBALANCED} in {self.member}"


def first_imbalance(model: Model, recording: Recording, rows: Array) -> Imbalance | None:
    """Among these steps."""
    if not model.misfits:
        return None
    found = np.argwhere(np.abs(recording.misfit(rows)) > TOLERANCE)
    return Imbalance(int(found[0, 0]), model.misfits[found[0, 1]].member) if len(found) else None
