"""The problem as the kernels read it."""
