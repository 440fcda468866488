"""The fits by the names that studies and the command line use."""

from collections.abc import Hashable, Sequence

from numpy.typing import ArrayLike

from dcfd.fragility import Fragility, fit_cloud, fit_ida, fit_mca, fit_stripes
from dcfd.fragility.cloud import Records


def fit_by(
    method: str, im: ArrayLike, dcr: ArrayLike, collapse: ArrayLike, curve: Sequence[Hashable], source: Records
) -> Fragility:
    """`curve` names each run's IDA curve, and `source` its record."""
    if method == "ida":
        return fit_ida(im, dcr, curve, collapse, source)
    return {"cloud": fit_cloud, "mca": fit_mca, "stripes": fit_stripes}[method](im, dcr, collapse, source)
