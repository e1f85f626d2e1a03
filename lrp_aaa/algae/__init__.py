"""The two algorithms, and the state, random streams and life cycle that they share."""
