"""A model's signals, from the recorders of the responses that they are made of."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain
from pathlib import Path

import numpy as np

from dcfd.arrays import Array, Flags, Indices, floats
from dcfd.engines.opensees.interpreter import opensees
from dcfd.engines.opensees.recorder import INCOMPLETE, Recorder
from dcfd.errors import JobError
from dcfd.structures.model import Misfit, Probe, Signal, Term


class Signals:
    """Sums of terms, evaluated on rows of recorded values."""

    def __init__(self, signals: Sequence[Signal], columns: dict[tuple[str, tuple[str, ...], int, int], int]) -> None:
        shape = (max([1, *map(len, signals)]), len(signals))
        self._columns = np.zeros(shape, np.intp)
        self._factors = np.zeros(shape)
        for i, signal in enumerate(signals):
            for j, term in enumerate(signal):
                self._columns[j, i] = columns[term.source, term.response, term.tag, term.index]
                self._factors[j, i] = term.factor
        self.present: Flags = np.asarray(self._factors.any(axis=0))

    def __call__(self, rows: Array) -> Array:
        """All signals at all rows."""
        return floats(sum(rows.take(c, axis=1) * f for c, f in zip(self._columns, self._factors, strict=True)))

    def at(self, rows: Array, row: Indices, signal: Indices) -> Array:
        """Each chosen signal at its own row."""
        return floats((rows[row, self._columns[:, signal]] * self._factors[:, signal]).sum(axis=0))


class Recording:
    """One recorder for each response. `ground` has the time series that make accelerations absolute."""

    def __init__(
        self, probes: Sequence[Probe], folder: Path, ground: Mapping[int, int], misfits: Sequence[Misfit] = ()
    ) -> None:
        groups: dict[tuple[str, tuple[str, ...]], list[Term]] = defaultdict(list)
        for probe in probes:
            for term in chain(probe.demand, probe.force, probe.axial, probe.rotation, *chain(*probe.plastic_work)):
                groups[term.source, term.response].append(term)
        for term in chain(*(misfit.signal for misfit in misfits)):
            groups[term.source, term.response].append(term)
        self._recorders = [Recorder(terms, folder / f"{n}.bin", ground) for n, terms in enumerate(groups.values())]
        columns = {}
        offset = 0
        for (source, response), recorder in zip(groups, self._recorders, strict=True):
            offset += 1  # the time
            for tag, index in recorder.written:
                columns[source, response, tag, index] = offset
                offset += 1
        self.demand = Signals([probe.demand for probe in probes], columns)
        self.force = Signals([probe.force for probe in probes], columns)
        self.axial = Signals([probe.axial for probe in probes], columns)
        self.rotation = Signals([probe.rotation for probe in probes], columns)
        self.misfit = Signals([misfit.signal for misfit in misfits], columns)
        works = [probe.plastic_work or (((), ()), ((), ())) for probe in probes]
        self.plastic_work = [
            (Signals([work[end][0] for work in works], columns), Signals([work[end][1] for work in works], columns))
            for end in range(max(len(probe.plastic_work) for probe in probes))
        ]
        """The rotations and moments at the gauges' own ends and at the far ones; empty if no gauge has them."""

    def close(self) -> None:
        opensees().remove("recorders")
        for recorder in self._recorders:
            recorder.close()

    def read(self) -> Array:
        """The steps since the last call, as rows whose first column is the time."""
        blocks = [recorder.read() for recorder in self._recorders]
        if len({len(block) for block in blocks}) != 1:
            raise JobError(INCOMPLETE)
        rows = np.hstack(blocks)
        if not np.isfinite(rows).all():
            raise JobError("OpenSees returned a response that is not a number")
        return rows
