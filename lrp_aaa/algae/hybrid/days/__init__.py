"""One choice of depots for many days, and a plan for each day."""
