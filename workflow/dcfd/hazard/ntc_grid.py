"""The site parameters of NTC 2018, from the ministry's grid (Annexes A and B of the decree of 14 January 2008)."""

import math
from functools import lru_cache
from pathlib import Path

import numpy as np

from dcfd.arrays import Array, floats
from dcfd.errors import InputError
from dcfd.files.table import has_columns, read_table
from dcfd.files.write import checksum

RETURN_PERIODS = (30, 50, 72, 101, 140, 201, 475, 975, 2475)
CELL = (0, 1, 223, 222)  # the ids of a cell's corners after its first, in turn round it
REACH = 5.5  # km, the grid's spacing: farther from every node, a site is outside it
EARTH = 6371.0  # km
# The semi-major axis in m and the flattening of each ellipsoid, and the shift between their centres in m.
WGS84, ED50, SHIFT = (6378137.0, 1 / 298.257223563), (6378388.0, 1 / 297), (87.0, 98.0, 121.0)

Parameters = tuple[float, float, float]
"""ag in g, F0, and TC* in s."""


def to_ed50(lon: float, lat: float) -> tuple[float, float]:
    """From WGS84, in degrees, by Molodensky's abridged formulas. It moves a site in Italy by about 130 m."""
    (a, f), (dx, dy, dz), x, y = WGS84, SHIFT, math.radians(lon), math.radians(lat)
    north = dz * math.cos(y) - (dx * math.cos(x) + dy * math.sin(x)) * math.sin(y)
    north += (a * (ED50[1] - f) + f * (ED50[0] - a)) * math.sin(2 * y)
    east = dy * math.cos(x) - dx * math.sin(x)
    return lon + math.degrees(east / a / math.cos(y)), lat + math.degrees(north / a)


class _Grid:
    """Only the nodes round a site have their parameters parsed."""

    def __init__(self, path: Path) -> None:
        self.table = table = read_table(path, has_columns("ID", "LON", "LAT"))
        self._first = table.column("LAT") + 1
        if len(table.header) - self._first != 3 * len(RETURN_PERIODS):
            raise InputError(
                f"{path}: LAT is not followed by ag, F0 and TC* at nine return periods; use the ministry's spettri2008"
            )
        if not table.rows:
            raise InputError(f"{path}: has a header and no nodes; get the file again")
        self.ids = [round(value) for value in table.numbers(table.column("ID"))]
        self.places = floats([table.numbers(table.column(name)) for name in ("LON", "LAT")]).T
        self._rows = {node: row for row, node in enumerate(self.ids)}

    def offsets(self, lon: float, lat: float) -> Array:
        """Of every node, in km east and north."""
        return floats(np.radians(self.places - (lon, lat)) * EARTH * (math.cos(math.radians(lat)), 1))

    def cell(self, offsets: Array, near: list[int]) -> list[int]:
        """The rows of the corners of the cell that holds the site; or of the four nearest, if that is not whole."""
        for first in (self.ids[row] - step for row in near for step in CELL):
            corners = [self._rows[first + step] for step in CELL if first + step in self._rows]
            x, y = offsets[corners].T
            turns = x * np.roll(y, -1) - y * np.roll(x, -1)
            if len(corners) == 4 and ((turns >= 0).all() or (turns <= 0).all()):
                return corners
        return near

    def parameters(self, index: int) -> Array:
        row = self.table.rows[index]
        values = floats([self.table.number(row, self._first + n) for n in range(3 * len(RETURN_PERIODS))]).reshape(
            -1, 3
        )
        if not ((values > (0, 2, 0.05)) & (values < (8, 3.5, 1))).all():
            raise InputError(f"{self.table.where(row)}: these are not ag in g/10, F0 and TC*; get the file again")
        return floats(values * (0.1, 1, 1))


@lru_cache(maxsize=2)
def _grid(path: Path, content: str) -> _Grid:
    return _Grid(path)


def site_parameters(path: Path, lon: float, lat: float) -> dict[float, Parameters]:
    """By return period, at a longitude and latitude in WGS84: the cell's corners, weighted by 1/distance."""
    grid = _grid(path, checksum(path))
    offsets = grid.offsets(*to_ed50(lon, lat))
    distances = np.hypot(*offsets.T)
    if distances.min() > REACH:
        swapped = np.hypot(*grid.offsets(lat, lon).T).min() < REACH
        mend = (
            f"the longitude comes first, as in [{lat:g}, {lon:g}]"
            if swapped
            else "give [longitude, latitude] in degrees; for Sardinia and the small islands, give the parameters"
        )
        raise InputError(f"[{lon:g}, {lat:g}] is {distances.min():,.0f} km from the grid of {path}; {mend}")
    corners = grid.cell(offsets, np.argsort(distances)[:4].tolist())
    mean = np.average([grid.parameters(row) for row in corners], axis=0, weights=1 / (distances[corners] + 1e-9))
    return {years: (ag, f0, tc) for years, (ag, f0, tc) in zip(RETURN_PERIODS, mean.tolist(), strict=True)}


def at_return_period(parameters: dict[float, Parameters], years: float) -> Parameters:
    """Linear in logarithms between the grid's return periods."""
    logs = np.log(list(parameters.values())).T
    ag, f0, tc = (math.exp(np.interp(math.log(years), np.log(list(parameters)), one)) for one in logs)
    return ag, f0, tc
