"""Runs structures through OpenSeesPy, and keeps the finished runs."""
