"""Imports run one way, as docs/architecture.md draws them, and only algae/ knows the algorithms."""

import ast
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

import lrp_aaa
from lrp_aaa.algae.registry import ALGORITHMS

PACKAGE = Path(lrp_aaa.__file__).parent
# A module belongs to the longest of these names that begins its own. A part may import those that
# it lists, and whatever they may.
MAY_IMPORT = {
    "problem": "",
    "formats": "problem",
    "roads": "formats",
    "jit": "",
    "algae": "jit problem",
    "store": "problem",
    "catalogue": "formats",
    "loading": "catalogue roads",
    "render": "roads",
    "analysis": "render catalogue algae store",
    "runner": "loading algae store",
    "exploration": "runner analysis",
    "cli.run_options": "exploration",
    "cli.displays": "cli.run_options",
    "api": "cli.displays",
    "cli": "cli.displays",
    "__init__": "api",
    "__main__": "cli",
}
# In these, "paper" is the set of instances.
KNOW_THE_SETS = ("catalogue.entries", "cli.instances", "cli.displays.catalogue")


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
    return max((p for p in MAY_IMPORT if f"{module}.".startswith(f"{p}.")), key=len, default=None)


def imports():
    """Give each module with each name of ours that it imports."""
    for module, nodes in modules().items():
        for node in nodes:
            if isinstance(node, ast.Import | ast.ImportFrom):
                assert not getattr(node, "level", 0), f"{module} has a relative import"
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                for name in (prefix + alias.name for alias in node.names):
                    if name.startswith("lrp_aaa."):
                        yield module, name.removeprefix("lrp_aaa.")


def test_every_module_belongs_to_a_part():
    assert {part_of(module) for module in modules()} == set(MAY_IMPORT)


def test_a_part_imports_only_those_below_it():
    direct, allowed = {part: names.split() for part, names in MAY_IMPORT.items()}, {}
    for part in TopologicalSorter(direct).static_order():  # which refuses a cycle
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


def test_only_the_command_line_prints():
    printing = {
        module
        for module, nodes in modules().items()
        for node in nodes
        if isinstance(node, ast.Name) and node.id == "print"
    }
    assert {module.partition(".")[0] for module in printing} == {"cli"}
