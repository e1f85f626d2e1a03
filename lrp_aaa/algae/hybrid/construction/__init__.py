"""Whole plans that are built in Python, as a start for the moves."""
