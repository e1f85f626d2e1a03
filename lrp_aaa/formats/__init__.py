"""One module a format: bytes to an instance, and a solution to bytes."""
