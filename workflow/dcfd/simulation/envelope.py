"""Condenses recorded steps into the demands that a run keeps."""

import numpy as np

from dcfd.arrays import Array
from dcfd.damage.demands import AXIAL, COLUMNS, ENERGY, FORCE, PEAK, RESIDUAL, ROTATION
from dcfd.simulation.recording import Recording


class Envelope:
    """Signed peaks, with the forces that acted at each."""

    def __init__(self, recording: Recording, gauges: int) -> None:
        self._recording = recording
        self.demands = np.zeros((gauges, len(COLUMNS)))
        self.demands[:, [RESIDUAL, ENERGY]] = np.nan

    def add(self, rows: Array, values: Array) -> bool:
        """Returns whether any peak grew."""
        recording, peaks = self._recording, self.demands[:, PEAK]
        if ((values <= peaks[:, 0]) & (values >= peaks[:, 1])).all():
            return False
        for side, (sign, row) in enumerate(((1, values.argmax(axis=0)), (-1, values.argmin(axis=0)))):
            peaks = values[row, np.arange(row.size)]
            grown = np.flatnonzero(sign * peaks > sign * self.demands[:, PEAK.start + side])
            if grown.size:
                self.demands[grown, PEAK.start + side] = peaks[grown]
                for columns, signals in (
                    (FORCE, recording.force),
                    (AXIAL, recording.axial),
                    (ROTATION, recording.rotation),
                ):
                    self.demands[grown, columns.start + side] = signals.at(rows, row[grown], grown)
        return True


class Dissipation:
    """Hysteretic energy: the work done on each gauge, less what it would give back elastically."""

    def __init__(self, gauges: int) -> None:
        self._work, self._flexibility, self._scale = np.zeros((3, gauges))
        self._first: tuple[Array, Array] | None = None

    def add(self, values: Array, forces: Array) -> None:
        if self._first is None:
            self._first = self._last = values[0], forces[0]
        values, forces = np.vstack([self._last[0], values]), np.vstack([self._last[1], forces])
        self._last = values[-1], forces[-1]
        self._work += ((forces[1:] + forces[:-1]) * np.diff(values, axis=0)).sum(axis=0) / 2
        self._scale = np.maximum(self._scale, np.abs(values * forces).max(axis=0))
        # The elastic stiffness is that of the first movement to stand clear of rounding.
        moved, loaded = values - self._first[0], forces - self._first[1]
        clear = (np.abs(moved) > 1e-9) & (loaded != 0)
        gauge = np.flatnonzero((self._flexibility == 0) & clear.any(axis=0))
        row = clear.argmax(axis=0)[gauge]
        self._flexibility[gauge] = moved[row, gauge] / loaded[row, gauge]

    def total(self) -> Array:
        if self._first is None:
            return self._work
        stored = (self._last[1] ** 2 - self._first[1] ** 2) * self._flexibility / 2
        # A user's force may have the sign of a reaction, which turns both terms over.
        energy = (self._work - stored) * np.sign(self._flexibility)
        return np.where(energy > 1e-6 * self._scale, energy, 0.0)
