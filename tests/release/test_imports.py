"""Imports run one way, as docs/architecture.md draws them, and only algae/ knows the algorithms.

An import counts wherever it stands: in a function, under TYPE_CHECKING, or as a name in a string.
"""

import ast
import re
from functools import cache
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

import lrp_aaa
from lrp_aaa.algae.registry import ALGORITHMS

PACKAGE = Path(lrp_aaa.__file__).parent
# A part may import those that it lists, and whatever they may.
MAY_IMPORT = {
    "version": "",
    "moved": "exploration",
    "problem": "",
    "jit": "",
    "locking": "",
    "formats": "problem",
    "roads": "formats locking",
    "algae": "jit problem",
    "store": "locking problem",
    "catalogue": "formats",
    "loading": "catalogue roads",
    "render": "roads",
    "analysis": "render catalogue algae store",
    "runner": "loading algae store version",
    "bounds": "runner render",
    "displays": "bounds analysis",
    "exploration": "displays",
    "api": "exploration",
    "cli": "exploration",
    "__init__": "api moved",
    "__main__": "cli",
}
# In these, "paper" is the set of instances.
KNOW_THE_SETS = ("catalogue.entries", "cli.instances", "displays.catalogue")


@cache
def modules():
    """Return the nodes of each module by its name within the package."""
    return {
        ".".join(path.relative_to(PACKAGE).with_suffix("").parts): [
            *ast.walk(ast.parse(path.read_bytes()))
        ]
        for path in PACKAGE.rglob("*.py")
    }


def part_of(module):
    return module.partition(".")[0]


def module_of(name):
    """Return the module that holds a dotted name, which for a package is its __init__."""
    words = name.split(".")[1:]
    paths = (".".join(words[:end]) for end in range(len(words), 0, -1))
    homes = (module for path in paths for module in (path, f"{path}.__init__"))
    return next((module for module in homes if module in modules()), "__init__")


def imported(nodes):
    """Give each module of ours that some nodes import, or name as `resolve_name` wants it."""
    for node in nodes:
        names = []
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert not getattr(node, "level", 0), "a relative import"
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            names = [prefix + alias.name for alias in node.names]
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            names = re.findall(r"^(lrp_aaa[\w.]*):[\w.]+$", node.value)
        yield from (module_of(name) for name in names if part_of(name) == "lrp_aaa")


def imports():
    return [(module, other) for module, nodes in modules().items() for other in imported(nodes)]


def circle_in(pairs):
    order = TopologicalSorter()
    for importer, other in pairs:
        order.add(importer, *{other} - {importer})
    try:
        order.prepare()
    except CycleError as error:
        return error.args[1]


@pytest.mark.parametrize(
    "source",
    [
        "def later():\n    from lrp_aaa.api.result import Result",
        "if TYPE_CHECKING:\n    from lrp_aaa.api import result",
        "resolve_name('lrp_aaa.api.result:Result')",
    ],
)
def test_a_hidden_import_counts(source):
    assert list(imported(ast.walk(ast.parse(source)))) == ["api.result"]


def test_no_modules_import_each_other_in_a_circle():
    assert circle_in([(1, 2), (2, 3), (3, 1)])
    assert circle_in(imports()) is None


def test_a_part_imports_only_those_below_it():
    assert {part_of(module) for module in modules()} == set(MAY_IMPORT)
    direct, allowed = {part: names.split() for part, names in MAY_IMPORT.items()}, {}
    for part in TopologicalSorter(direct).static_order():  # which refuses a circle
        allowed[part] = {part}.union(*(allowed[lower] for lower in direct[part]))
    assert [pair for pair in imports() if part_of(pair[1]) not in allowed[part_of(pair[0])]] == []


def test_only_algae_imports_from_an_algorithms_folder():
    private = tuple(f"algae.{name}." for name in ALGORITHMS)
    outside = [pair for pair in imports() if part_of(pair[0]) != "algae"]
    assert [pair for pair in outside if f"{pair[1]}.".startswith(private)] == []


def test_nothing_outside_algae_tests_an_algorithms_name():
    tests = ast.Compare | ast.MatchValue | ast.Dict | ast.Subscript
    found = {
        (module, inner.lineno)
        for module, nodes in modules().items()
        if part_of(module) != "algae" and module not in KNOW_THE_SETS
        for node in nodes
        if isinstance(node, tests)
        for inner in ast.walk(node)
        if isinstance(inner, ast.Constant) and inner.value in ALGORITHMS
    }
    assert found == set()


def test_only_the_displays_print():
    printing = {
        module
        for module, nodes in modules().items()
        for node in nodes
        if isinstance(node, ast.Name) and node.id == "print"
    }
    assert printing == {"displays.console"}
