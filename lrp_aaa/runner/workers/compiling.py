"""Have an algorithm's kernels ready before the clock starts, and before any worker needs them."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import cache
from typing import Any

import numpy as np

from lrp_aaa.algae.algorithm import Algorithm, Variant
from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.registry import algorithm_spec
from lrp_aaa.problem.instance import Instance
from lrp_aaa.runner.stopping import StopRequest


@cache
def load_kernels(name: str, variant: Variant = ()) -> type[Algorithm[Any]]:
    """Return an algorithm after a tiny run, which compiles its kernels or loads them."""
    kind, params = algorithm_spec(name).load(), algorithm_spec(name).params()
    from lrp_aaa.jit.compiler import IS_COMPILING

    if not IS_COMPILING:
        return kind
    instance = Instance(
        demands=[1, 2, 1, 2, 1, 2],
        vehicle_capacity=4,
        depot_positions=[(0, 0), (9, 1), (4, 9)],
        customer_positions=[(1, 2), (3, 1), (8, 3), (7, 0), (5, 7), (2, 8)],
        opening_costs=5,
        depot_capacities=6,
    ).replace(**dict(variant))
    tables = kind.tabulate(instance, params)
    algorithm = kind(tables, kind.allocate(tables, params, 0), params)
    algorithm.populate(instance, None)
    for iteration in range(2):
        algorithm.prepare(Budget(iterations=2), iteration, 0.0)
        algorithm.effort()
        algorithm.move(np.arange(len(algorithm.state["cells"]), dtype=np.int64))
        algorithm.evolve()
    return kind


def compile_kernels(
    name: str, instance: Instance, stop: StopRequest, note: Callable[[str], None]
) -> type[Algorithm[Any]]:
    """Do `load_kernels` in a thread, since the compiler cannot be interrupted, and say why."""
    loaded: Future[type[Algorithm[Any]]] = Future()
    compiling, variant = threading.Event(), algorithm_spec(name).variant_of(instance)
    threading.Thread(target=_load, args=(name, variant, loaded, compiling), daemon=True).start()
    announced = False
    while not wait([loaded], timeout=0.05).done:
        stop.check()
        if compiling.is_set() and not announced:
            announced = True
            note(f"Compiling the {name} algorithm, once for each kind of problem; up to a minute.")
    return loaded.result()


def _load(
    name: str, variant: Variant, loaded: Future[type[Algorithm[Any]]], compiling: threading.Event
) -> None:
    try:
        from numba.core import event

        class Listener(event.Listener):  # type: ignore[misc, unused-ignore]
            def on_start(self, started: object) -> None:
                compiling.set()

            def on_end(self, ended: object) -> None:
                pass

        install: Any = event.install_listener
        with install("numba:compile", Listener()):
            kind = load_kernels(name, variant)
        loaded.set_result(kind)
    except BaseException as error:
        loaded.set_exception(error)
