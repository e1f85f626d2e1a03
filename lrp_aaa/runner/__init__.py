"""One run, a campaign of runs, and the processes that carry them out."""
