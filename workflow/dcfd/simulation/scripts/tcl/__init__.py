"""Runs a Tcl model in Python's own Tcl, with each OpenSees command passed on to OpenSeesPy.

The differences between the two are those of the parsers in the source of OpenSees 3.7.1.
"""
