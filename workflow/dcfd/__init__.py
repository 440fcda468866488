"""Probabilistic seismic safety checks of buildings. See docs/library.md for the public API."""

__version__ = "0.1.0"
