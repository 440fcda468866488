"""Factors from the units that users declare to ours: g, m, kN."""

from dcfd.errors import InputError

G = 9.80665  # m/s2

LENGTH = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048}
FORCE = {"kN": 1.0, "N": 1e-3, "MN": 1e3, "kip": 4.4482216152605, "lbf": 4.4482216152605e-3, "kgf": G / 1000, "tonf": G}
ACCELERATION = {"g": 1.0, "%g": 0.01, "gal": 0.01 / G} | {f"{k}/s2": v / G for k, v in LENGTH.items()}


def to_g(unit: str) -> float:
    """The factor that turns an acceleration in `unit`, in any usual spelling, into g."""
    name = "".join(unit.casefold().split()).replace("sec", "s")
    for square in ("s/s", "s^2", "s**2", "s\N{SUPERSCRIPT TWO}"):
        name = name.replace(square, "s2")
    if name not in ACCELERATION:
        raise InputError(f"'{unit}' is not a unit of acceleration; use one of: {', '.join(ACCELERATION)}")
    return ACCELERATION[name]
