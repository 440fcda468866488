"""Structures as data: what to simulate, and what its limit states are."""
