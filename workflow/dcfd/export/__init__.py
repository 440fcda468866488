"""Fragilities in the formats of other programs."""
