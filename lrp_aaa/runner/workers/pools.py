"""Choose where whole runs are made: on a cluster, in worker processes, or in this process."""

from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from typing import Any

from lrp_aaa.problem.instance import Instance
from lrp_aaa.runner.observer import Observer
from lrp_aaa.runner.stopping import StopRequest
from lrp_aaa.runner.workers.compiling import compile_kernels
from lrp_aaa.runner.workers.jobs import Pool
from lrp_aaa.runner.workers.local_pool import LocalPool, ThreadPool
from lrp_aaa.runner.workers.processes import allowed_workers, may_start_processes


@dataclass(frozen=True)
class PoolRunner:
    """What makes many runs at once.

    A Dask `client` takes the place of `workers`. `in_process` starts no process, which a script
    with no `__main__` guard needs.
    """

    workers: int
    stop: StopRequest
    observer: Observer
    client: Any = None
    in_process: bool = False

    @contextmanager
    def open_pool(self, workers: int, uses: Iterable[tuple[str, Instance]]) -> Iterator[Pool]:
        """Give a pool that is ready for each algorithm and instance; stop its runs on leaving."""
        pool: Pool
        if self.client is not None:
            from lrp_aaa.runner.workers.cluster import ClusterPool

            pool, uses = ClusterPool(self.client), ()  # each machine compiles for itself
        else:
            workers = allowed_workers(workers, self.observer.warn)
            is_apart = may_start_processes() and not self.in_process
            pool = LocalPool(workers) if is_apart else ThreadPool()
        with closing(pool):
            for name, instance in uses:
                compile_kernels(name, instance, self.stop, self.observer.note)
            yield pool
