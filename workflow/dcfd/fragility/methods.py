"""The fits by the names that studies and the command line use."""

from collections.abc import Hashable, Sequence

from numpy.typing import ArrayLike

from dcfd.fragility import Fragility, fit_cloud, fit_ida, fit_mca, fit_stripes


def fit_by(method: str, im: ArrayLike, dcr: ArrayLike, collapse: ArrayLike, record: Sequence[Hashable]) -> Fragility:
    if method == "ida":
        return fit_ida(im, dcr, record, collapse)
    return {"cloud": fit_cloud, "mca": fit_mca, "stripes": fit_stripes}[method](im, dcr, collapse)
