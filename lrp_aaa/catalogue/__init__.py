"""The public benchmark sets, their best-known values, and instances of our own."""
