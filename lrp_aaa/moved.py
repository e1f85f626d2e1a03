"""Modules that have moved since a release, whose pickles still look for classes in them."""

from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_MOVED = {
    "lrp_aaa.analysis.network.answers": "lrp_aaa.exploration.answers",
    "lrp_aaa.analysis.render.table": "lrp_aaa.render.table",
}
_RENAMED = {"TextTable": "Table", "TextRow": "Row"}


class MovedModules:
    """Imports each of them, and the packages that held them. It is asked after Python's finders."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        """Answer for a module that has moved."""
        is_ours = any(f"{old}.".startswith(f"{name}.") for old in _MOVED)
        return ModuleSpec(name, self, is_package=name not in _MOVED) if is_ours else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """Let Python make a blank module."""

    def exec_module(self, module: ModuleType) -> None:
        """Fill it with what the new module has, under the old names."""
        if new := _MOVED.get(module.__name__):
            for name, value in vars(import_module(new)).items():
                vars(module).setdefault(_RENAMED.get(name, name), value)
