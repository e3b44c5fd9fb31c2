"""Running independent blocks, in order and in bounded memory."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor

Task = TypeVar("Task")
Result = TypeVar("Result")
_MOST_THREADS = 8
_POLL = 0.05


class Pool(NamedTuple):
    executor: Executor
    ahead: int  # How many blocks may be under way, or done and waiting.


def thread_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_THREADS)


@contextmanager
def open_pool(scheduler: str | None = None) -> Iterator[Pool]:
    """This machine's threads, or the workers of a Dask scheduler."""
    if scheduler is None:
        threads = ThreadPoolExecutor(thread_count(), "lithocube-block")
        try:
            yield Pool(threads, 2 * thread_count() + 12)  # Work goes on while the disk syncs.
        finally:
            # Blocks only read, so Cancel need not wait for one that is compiling or stalled.
            threads.shutdown(wait=False, cancel_futures=True)
        return
    try:
        from distributed import Client, KilledWorker
        from distributed.comm import CommClosedError
    except ImportError:
        raise LithocubeError(
            "Running on a cluster needs Dask.",
            'Install it from the Lithocube folder with: pip install ".[cluster]"',
        ) from None
    try:
        client = Client(scheduler, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise LithocubeError(
            f"Cannot reach the Dask scheduler at {scheduler} ({error}).", "Check its address."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=30)
        except TimeoutError:
            raise LithocubeError("The Dask scheduler has no workers.", "Start some.") from None
        ahead = 2 * sum(client.nthreads().values()) + 2
        try:
            yield Pool(client.get_executor(pure=False), min(ahead, 96))
        except (KilledWorker, CommClosedError, CancelledError, ImportError) as error:
            raise LithocubeError(
                f"The cluster at {scheduler} could not do the work ({type(error).__name__}).",
                "Check that it is still running, and that its workers have this Lithocube.",
            ) from None


def run_in_order(
    work: Callable[[Task], Result], tasks: Iterable[Task], count: int, pool: Pool, monitor: Monitor
) -> Generator[Result, None, None]:
    """Results come back to the caller, who alone writes: shared files are never written twice."""
    waiting: deque[Future[Result]] = deque()
    remaining = iter(tasks)
    try:
        for done in range(count):
            while len(waiting) < min(pool.ahead, count - done):
                waiting.append(pool.executor.submit(work, next(remaining)))
            while not wait([waiting[0]], _POLL).done:
                monitor.check()
            yield waiting.popleft().result()
            monitor.step((done + 1) / count)
    finally:
        for future in waiting:
            future.cancel()
