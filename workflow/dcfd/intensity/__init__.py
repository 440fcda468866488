"""Intensity measures (IMs) of ground motions."""
