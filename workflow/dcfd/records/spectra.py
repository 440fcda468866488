"""The 5%-damped spectra of records, from their traces or from a table."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from dcfd.arrays import Array, floats
from dcfd.errors import InputError
from dcfd.records.record import Record, Tabulated

AS_RUN = "the components that are run"


def spectra_of(
    records: Sequence[Record], periods: Array, combination: str, components: Mapping[str, tuple[int, ...]] | None = None
) -> Array:
    """Sa in g as (record, period), with PGA at a period of zero. A table's spectra are of its own component.

    For `AS_RUN`, `components` has those of each record, whose spectra are averaged.
    """
    rows = []
    for _, group in groupby(records, lambda record: id(record.tabulated.periods) if record.tabulated else 0):
        alike = list(group)
        if tables := [record.tabulated for record in alike if record.tabulated]:
            rows += list(_interpolated(tables, periods))
        elif combination == AS_RUN and components:
            alone = [[replace(one, traces=(one.traces[i],)) for i in components[one.id]] for one in alike]
            rows += [np.mean([record_spectrum(one, periods, AS_RUN) for one in own], axis=0) for own in alone]
        else:
            rows += [record_spectrum(record, periods, combination) for record in alike]
    return floats(rows)


def record_spectrum(record: Record, periods: Array, combination: str) -> Array:
    """From its traces. A lone component stands for the pair."""
    from dcfd.intensity.spectra import rotd, spectrum  # numba is slow to import

    series = [trace.acceleration for trace in record.traces]
    if len(series) == 2 and combination.startswith("RotD"):
        return rotd(series[0], series[1], record.dt, periods, percentile=int(combination[4:]))
    each = floats([spectrum(one, record.dt, periods) for one in series])
    if combination == "larger":
        return floats(each.max(axis=0))
    return floats(np.sqrt((each**2).mean(axis=0)) if combination == "srss" else np.exp(np.log(each).mean(axis=0)))


def _interpolated(tables: list[Tabulated], periods: Array) -> Array:
    """In log-log space, for spectra that share their periods."""
    known, logs = tables[0].periods, np.log([one.sa for one in tables])
    first = int(known[0] == 0)
    if not periods.all() and not first:
        raise InputError("the table of spectra has no PGA, which this IM or EC8's rule needs; add a column PGA")
    if beyond := [period for period in periods if period and not known[first] / 1.001 < period < known[-1] * 1.001]:
        raise InputError(
            f"the table of spectra covers {known[first]:g} to {known[-1]:g} s, and not {beyond[0]:.3g} s; "
            "narrow 'periods'"
        )
    places = np.interp(np.log(np.maximum(periods, known[first])), np.log(known[first:]), np.arange(first, known.size))
    places = np.where(periods, places.round(9), 0)
    low, high = np.floor(places).astype(int), np.ceil(places).astype(int)
    return floats(np.exp(logs[:, low] + (places - low) * (logs[:, high] - logs[:, low])))
