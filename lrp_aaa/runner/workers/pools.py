"""Choose where whole runs are made: on a cluster, in worker processes, or in this process."""

from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from typing import Any

from lrp_aaa.runner.observer import Observer
from lrp_aaa.runner.stopping import StopRequest
from lrp_aaa.runner.workers.compiling import compile_kernels
from lrp_aaa.runner.workers.jobs import Pool
from lrp_aaa.runner.workers.local_pool import LocalPool, ThreadPool
from lrp_aaa.runner.workers.processes import allowed_workers, may_start_processes


@contextmanager
def open_pool(
    workers: int,
    client: Any,
    algorithms: Iterable[str],
    stop: StopRequest,
    observer: Observer,
    *,
    in_process: bool = False,
) -> Iterator[Pool]:
    """Give a pool that is ready for these algorithms, and stop its runs on leaving.

    A Dask `client` takes the place of `workers`. `in_process` starts no process, which a script
    with no `__main__` guard needs.
    """
    pool: Pool
    if client is not None:
        from lrp_aaa.runner.workers.cluster import ClusterPool

        pool, algorithms = ClusterPool(client), ()  # each machine compiles for itself
    else:
        workers = allowed_workers(workers, observer.warn)
        pool = LocalPool(workers) if may_start_processes() and not in_process else ThreadPool()
    with closing(pool):
        for name in dict.fromkeys(algorithms):
            compile_kernels(name, stop, observer.note)
        yield pool
