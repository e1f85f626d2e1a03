"""Capacitated location-routing: which depots to open, and which routes to drive from them."""

__version__ = "1.0.0"
