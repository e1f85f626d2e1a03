"""The files of runs and campaigns: their layout, writing and reading."""
