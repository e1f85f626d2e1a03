"""The algae's life cycle with operators that suit routes."""
