"""The version, apart from the exports, so that any module may read it."""

__version__ = "1.2.0.dev0"
