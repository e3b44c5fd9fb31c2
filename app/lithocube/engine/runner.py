"""Running independent blocks, in order and in bounded memory."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor, wait
from contextlib import AbstractContextManager, contextmanager
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from lithocube.base.errors import LithocubeError, out_of_memory
from lithocube.base.progress import Monitor

if TYPE_CHECKING:
    from distributed import Client

Task = TypeVar("Task")
Result = TypeVar("Result")

_MOST_THREADS = 8
_BLOCKS_PER_THREAD = 2  # One under way, and the next.
_SPARE_BLOCKS_HERE = 12  # So that work goes on while the disk syncs.
_SPARE_BLOCKS_ON_CLUSTER = 2
_MOST_BLOCKS_ON_CLUSTER = 96  # Their results may all come to wait in this machine's memory.
_CANCEL_CHECK_SECONDS = 0.05
_CONNECT_SECONDS = 10
_FIRST_WORKER_SECONDS = 30
_NO_ROOM_FOR_A_THREAD = "can't start new thread"  # Python has no error of its own for this.


class Pool(NamedTuple):
    executor: Executor
    ahead: int  # How many blocks may be under way, or done and waiting.


def thread_count() -> int:
    """One for each core that this process may use, up to a limit."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_THREADS)


def open_pool(scheduler: str | None = None) -> AbstractContextManager[Pool]:
    """This machine's threads, or the workers of the Dask scheduler at an address."""
    if scheduler is None:
        return _thread_pool()
    return _cluster_pool(scheduler)


def run_in_order(
    work: Callable[[Task], Result], tasks: Iterable[Task], count: int, pool: Pool, monitor: Monitor
) -> Generator[Result, None, None]:
    """The result of `work` on each of `count` tasks, which are taken only as they are needed.

    Results come back to the caller, who alone writes: shared files are never written twice.
    """
    waiting: deque[Future[Result]] = deque()
    remaining = iter(tasks)
    try:
        for done in range(count):
            while len(waiting) < min(pool.ahead, count - done):
                waiting.append(_submit(work, next(remaining), pool))
            _wait_for(waiting[0], monitor)
            yield waiting.popleft().result()
            monitor.step((done + 1) / count)
    finally:
        for future in waiting:
            future.cancel()


def _submit(work: Callable[[Task], Result], task: Task, pool: Pool) -> Future[Result]:
    try:
        return pool.executor.submit(work, task)
    except RuntimeError as error:
        if _NO_ROOM_FOR_A_THREAD in str(error):
            raise out_of_memory() from None
        raise


def _wait_for(future: Future[Result], monitor: Monitor) -> None:
    while not wait([future], _CANCEL_CHECK_SECONDS).done:
        monitor.check()


@contextmanager
def _thread_pool() -> Iterator[Pool]:
    count = thread_count()
    threads = ThreadPoolExecutor(count, "lithocube-block")
    try:
        yield Pool(threads, _BLOCKS_PER_THREAD * count + _SPARE_BLOCKS_HERE)
    finally:
        # Blocks only read, so Cancel need not wait for one that is compiling or stalled.
        threads.shutdown(wait=False, cancel_futures=True)


@contextmanager
def _cluster_pool(scheduler: str) -> Iterator[Pool]:
    with _connect(scheduler) as client:
        from distributed import KilledWorker
        from distributed.comm import CommClosedError

        try:
            client.wait_for_workers(1, timeout=_FIRST_WORKER_SECONDS)
        except TimeoutError:
            raise LithocubeError("The Dask scheduler has no workers.", "Start some.") from None
        threads = sum(client.nthreads().values())
        ahead = _BLOCKS_PER_THREAD * threads + _SPARE_BLOCKS_ON_CLUSTER
        try:
            yield Pool(client.get_executor(pure=False), min(ahead, _MOST_BLOCKS_ON_CLUSTER))
        except (KilledWorker, CommClosedError, CancelledError, ImportError) as error:
            raise LithocubeError(
                f"The cluster at {scheduler} could not do the work ({type(error).__name__}).",
                "Check that it is still running, and that its workers have this Lithocube.",
            ) from None


def _connect(scheduler: str) -> "Client":
    try:
        from distributed import Client
    except ImportError:
        raise LithocubeError(
            "Running on a cluster needs Dask.",
            'Install it from the Lithocube folder with: pip install ".[cluster]"',
        ) from None
    try:
        return Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise LithocubeError(
            f"Cannot reach the Dask scheduler at {scheduler} ({error}).", "Check its address."
        ) from None
