"""Writing a job's blocks to its cubes, in order and in bounded memory."""

import os
import shutil
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, closing
from pathlib import Path
from typing import BinaryIO, Protocol, TypeVar

import numpy as np

from lithocube.base.arrays import AnyIntegers, Bytes, Integers
from lithocube.base.errors import about_file, require
from lithocube.base.progress import Monitor
from lithocube.engine.cube_job import BlockResult, CubeTask, Output, no_counts
from lithocube.engine.runner import open_pool, run_in_order
from lithocube.engine.sampler import Sampler
from lithocube.formats.atomic import StagedFiles, clear_abandoned

_SYNC_BYTES = 24 << 20
_MOST_RESULT_BYTES = 10 << 20  # Of a block, however many product cubes go with the codes.
_BYTES_PER_MEGABYTE = 1e6

Task = TypeVar("Task", contravariant=True)


class BlockJob(Protocol[Task]):
    """What a thread or worker calls with each block."""

    @property
    def outputs(self) -> tuple[Output, ...]: ...

    def __call__(self, task: Task) -> BlockResult: ...


def cube_task(sampler: Sampler, first_trace: int, cells: AnyIntegers) -> CubeTask:
    lines = np.array(sampler.grid.lines_of(cells), np.int32)
    return CubeTask(first_trace, lines, sampler.block(cells))


def write_cubes(
    job: BlockJob[Task],
    make_task: Callable[[Sampler, int, AnyIntegers], Task],
    sampler: Sampler,
    cells: AnyIntegers,
    headers: Mapping[Path, bytes],
    files: StagedFiles,
    scheduler: str | None,
    monitor: Monitor,
) -> Integers:
    """Stage a cube for each of the job's outputs, with a trace for each cell; sum their counts.

    `make_task` is `cube_task`, or takes the same and adds to it.
    `headers` gives each cube's final path and its file header, in the order of `job.outputs`.
    `scheduler` is the address of a Dask scheduler, or None for this machine's threads.
    """
    first_cube = next(iter(headers))
    trace_bytes = sum(output.format.trace_bytes for output in job.outputs)
    traces_per_block = min(sampler.block_traces(), _MOST_RESULT_BYTES // trace_bytes + 1)
    groups = sampler.split(cells, traces_per_block)
    counts = no_counts()

    with about_file(first_cube, "write"), ExitStack() as stack:
        _require_room(first_cube.parent, cells.size * trace_bytes)
        streams = [stack.enter_context(files.stage(path).open("wb")) for path in headers]
        for stream, header in zip(streams, headers.values(), strict=True):
            stream.write(header)
        sync_thread = stack.enter_context(ThreadPoolExecutor(1, "lithocube-flush"))
        cubes = _GrowingFiles(streams, sync_thread)
        pool = stack.enter_context(open_pool(scheduler))
        tasks = _tasks(make_task, sampler, groups)
        results = run_in_order(job, tasks, len(groups), pool, monitor)
        stack.enter_context(closing(results))

        for result in results:
            counts += result.counts
            cubes.append(result.traces)
        cubes.wait_for_syncs()

    sampler.check_unchanged()
    return counts


def _require_room(folder: Path, size: int) -> None:
    clear_abandoned(folder)  # A killed run may hold the space that this one needs.
    free = shutil.disk_usage(folder).free
    require(
        size <= free,
        f"It needs {size / _BYTES_PER_MEGABYTE:,.0f} MB "
        f"and the drive has {free / _BYTES_PER_MEGABYTE:,.0f} MB free.",
        "Free some space, or choose another drive.",
    )


def _tasks(
    make_task: Callable[[Sampler, int, AnyIntegers], Task],
    sampler: Sampler,
    groups: Sequence[AnyIntegers],
) -> Iterator[Task]:
    """Each is made only when it is due, so that memory does not grow with the cube."""
    first_trace = 0
    for cells in groups:
        sampler.check_unchanged()  # A long export need not run to its end to fail.
        yield make_task(sampler, first_trace, cells)
        first_trace += cells.size


class _GrowingFiles:
    """Files that are synced to the disk in the background as they grow.

    That overlaps the disk with the work, and keeps Cancel quick at the end.
    """

    def __init__(self, streams: Sequence[BinaryIO], sync_thread: Executor) -> None:
        self._streams = streams
        self._sync_thread = sync_thread
        self._syncs: list[Future[None]] = []
        self._unsynced_bytes = 0

    def append(self, blocks: Sequence[Bytes]) -> None:
        """Write one block to each file."""
        for stream, block in zip(self._streams, blocks, strict=True):
            self._unsynced_bytes += stream.write(block.data)
        if self._unsynced_bytes >= _SYNC_BYTES:
            self.wait_for_syncs()
            self._start_syncs()

    def wait_for_syncs(self) -> None:
        """Also raises the error of a sync that failed."""
        for sync in self._syncs:
            sync.result()

    def _start_syncs(self) -> None:
        descriptors = [stream.fileno() for stream in self._streams]
        self._syncs = [self._sync_thread.submit(os.fsync, each) for each in descriptors]
        self._unsynced_bytes = 0
