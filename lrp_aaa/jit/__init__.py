"""Compiling and caching kernels. Nothing outside this package leans on numba's internals."""
