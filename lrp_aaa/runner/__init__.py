"""Runs, campaigns, explorations and tuning, and the processes that carry them out."""
