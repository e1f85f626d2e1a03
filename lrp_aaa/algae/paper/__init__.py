"""Ferreira and Queiroz's Algorithm 1, with nothing added."""
