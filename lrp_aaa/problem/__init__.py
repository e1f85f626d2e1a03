"""The location-routing problem, its solutions and their checker."""
