"""Reads a model's signals from OpenSees' binary recorders while the analysis runs.

Recorders cost almost nothing next to polling from Python, and they flush every step.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from io import FileIO
from itertools import chain
from pathlib import Path

import numpy as np

from dcfd.arrays import Array, Indices, floats
from dcfd.errors import JobError
from dcfd.simulation.opensees import engine
from dcfd.structures.model import Probe, Signal, Term


class Signals:
    """Sums of terms, evaluated on rows of recorded values."""

    def __init__(self, signals: Sequence[Signal], columns: dict[tuple[str, tuple[str, ...], int, int], int]) -> None:
        shape = (max(1, *map(len, signals)), len(signals))
        self._columns, self._factors = np.zeros(shape, np.intp), np.zeros(shape)
        for i, signal in enumerate(signals):
            for j, term in enumerate(signal):
                self._columns[j, i] = columns[term.source, term.response, term.tag, term.index]
                self._factors[j, i] = term.factor
        self.present = self._factors.any(axis=0)

    def __call__(self, rows: Array) -> Array:
        """All signals at all rows."""
        return floats(sum(rows[:, c] * f for c, f in zip(self._columns, self._factors, strict=True)))

    def at(self, rows: Array, row: Indices, signal: Indices) -> Array:
        """Each chosen signal at its own row."""
        return floats((rows[row, self._columns[:, signal]] * self._factors[:, signal]).sum(axis=0))


class Recording:
    """One recorder for each response. `ground` has the time series that make accelerations absolute."""

    def __init__(self, probes: Sequence[Probe], folder: Path, ground: Mapping[int, int]) -> None:
        groups: dict[tuple[str, tuple[str, ...]], list[Term]] = defaultdict(list)
        for probe in probes:
            for term in chain(probe.demand, probe.force, probe.axial, probe.rotation, *chain(*probe.plastic_work)):
                groups[term.source, term.response].append(term)
        self._files: list[tuple[FileIO, np.dtype[np.void]]] = []
        columns, offset = {}, 0
        for number, ((source, response), terms) in enumerate(groups.items()):
            path, start = folder / f"{number}.bin", offset
            offset += 1  # the time
            for tag, index in _open(path, terms, ground):
                columns[source, response, tag, index] = offset
                offset += 1
            self._files.append((FileIO(path), np.dtype([("values", "f8", (offset - start,)), ("end", "S1")])))
        self.demand = Signals([probe.demand for probe in probes], columns)
        self.force = Signals([probe.force for probe in probes], columns)
        self.axial = Signals([probe.axial for probe in probes], columns)
        self.rotation = Signals([probe.rotation for probe in probes], columns)
        works = [probe.plastic_work or (((), ()), ((), ())) for probe in probes]
        self.plastic_work = [
            (Signals([work[end][0] for work in works], columns), Signals([work[end][1] for work in works], columns))
            for end in range(max(len(probe.plastic_work) for probe in probes))
        ]
        """The rotations and moments at the gauges' own ends and at the far ones; empty if no gauge has them."""

    def close(self) -> None:
        for file, _ in self._files:
            file.close()

    def read(self) -> Array:
        """The steps since the last call, as rows whose first column is the time."""
        chunks = [(file.read(), row) for file, row in self._files]
        whole = (
            len({len(data) / row.itemsize for data, row in chunks}) == 1
            and not len(chunks[0][0]) % chunks[0][1].itemsize
        )
        blocks = [np.frombuffer(data, row) for data, row in chunks] if whole else []
        if not blocks or any(block["end"].tobytes().strip(b"\n") for block in blocks):
            raise JobError("a recorder's output is incomplete; is the temporary folder full?")
        rows = np.hstack([block["values"] for block in blocks])
        if not np.isfinite(rows).all():
            raise JobError("OpenSees returned a response that is not a number")
        return rows


def _open(path: Path, terms: list[Term], ground: Mapping[int, int]) -> list[tuple[int, int]]:
    """Start the recorder for terms of one response, and return the tag and index of each value it writes."""
    ops, response = engine(), terms[0].response
    tags = sorted({term.tag for term in terms})
    if terms[0].source == "element":
        ops.recorder("Element", "-binary", str(path), "-time", "-ele", *tags, *response)
        written = [(tag, index) for tag in tags for index in range(len(ops.eleResponse(tag, *response)))]
    else:
        dofs = sorted({term.index for term in terms})
        absolute = ("-timeSeries", *(ground[dof] for dof in dofs)) if ground and response == ("accel",) else ()
        numbered = [dof + 1 for dof in dofs]
        ops.recorder("Node", "-binary", str(path), "-time", *absolute, "-node", *tags, "-dof", *numbered, *response)
        written = [(tag, dof) for tag in tags for dof in dofs]
    path.touch()  # OpenSees creates the file only at its first step
    return written
