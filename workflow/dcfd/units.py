"""Factors from the units that users declare to ours: g, m, kN."""

G = 9.80665  # m/s2

LENGTH = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048}
FORCE = {"kN": 1.0, "N": 1e-3, "MN": 1e3, "kip": 4.4482216152605, "lbf": 4.4482216152605e-3, "kgf": G / 1000, "tonf": G}
