"""What a thread or worker does with one block of an inversion: make the bytes of its traces."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import AnyArray, AnyIntegers, Floats32, Mask
from lithocube.base.values import Range
from lithocube.engine.blocks import Block, Derivation, Piece, Span, pieces
from lithocube.engine.cube_job import BlockResult, CarriedFields, CubeTask, Output
from lithocube.engine.sampler import Sampler
from lithocube.engine.writer import cube_task
from lithocube.formats.segy.layout import TRACE_HEADER
from lithocube.formats.segy.writer import mark_dead
from lithocube.inversion.solver.inverter import TRACES_IN_A_GROUP, Inverter, Workspace
from lithocube.inversion.solver.layering import Layering, Places
from lithocube.rockphysics.attributes import NO_DATA_SIZE, describe

NOT_ROCK = 0  # Where a block's counts hold the number of samples that no rock could have.

_PIECE_SAMPLES = 1 << 17  # Fewer would suit the cache, and show the cost of Python.


class InversionTask(NamedTuple):
    cube: CubeTask
    places: Places  # Of its traces alone, so that no worker is sent whole horizons.


def inversion_task(
    layering: Layering, sampler: Sampler, first_trace: int, cells: AnyIntegers
) -> InversionTask:
    return InversionTask(cube_task(sampler, first_trace, cells), layering.places(cells))


def inverted_pieces(
    inverter: Inverter, derivation: Derivation, block: Block, places: Places, names: Sequence[str]
) -> Iterator[tuple[Piece, dict[str, Floats32]]]:
    """Each piece of the stacks, with the outputs of these names. Both last until the next."""
    traces = min(_traces_at_once(inverter), max(len(places.xy), 1))
    workspace = Workspace(inverter, names, traces)
    for piece in pieces(derivation, block, traces):
        stacks = [piece.values[name].reshape(-1, inverter.z.count) for name in inverter.stacks]
        yield piece, workspace.invert(stacks, places.at(piece.rows))


def _traces_at_once(inverter: Inverter) -> int:
    groups = _PIECE_SAMPLES // (inverter.z.count * TRACES_IN_A_GROUP)
    return max(groups, 1) * TRACES_IN_A_GROUP


@dataclass(frozen=True, eq=False)
class InversionJob:
    """The same for every block. It pickles, and any thread may call it."""

    derivation: Derivation  # Of the stacks, at the inverter's samples.
    inverter: Inverter
    kept: Span  # Which of those samples are written.
    carried: CarriedFields
    outputs: tuple[Output, ...]  # The content of each is an output of the inverter.

    def __call__(self, task: InversionTask) -> BlockResult:
        result = BlockResult.empty(task.cube, self.outputs)
        names = [str(output.content) for output in self.outputs]
        dead = np.ones(len(task.places.xy), bool)
        inverted = inverted_pieces(
            self.inverter, self.derivation, task.cube.block, task.places, names
        )
        for piece, values in inverted:
            result.traces[0][piece.rows, :TRACE_HEADER] = piece.raw[:, :TRACE_HEADER]
            for name, output, traces in zip(names, self.outputs, result.traces, strict=True):
                samples = traces[piece.rows, TRACE_HEADER:].view(output.format.dtype)
                flaws = _store(values[name][:, self.kept], describe(name).plausible, samples)
                dead[piece.rows] &= flaws.dead
                result.counts[NOT_ROCK] += flaws.not_rock

        self.carried.rewrite_headers(result.traces, task.cube, self.outputs[0].format)
        for traces in result.traces:
            mark_dead(traces, dead)
        return result


class _Flaws(NamedTuple):
    dead: Mask  # The traces with no data at all.
    not_rock: int  # How many samples.


def _store(values: Floats32, plausible: Range, samples: AnyArray) -> _Flaws:
    """Copy [trace, sample] values to a file's samples, in which no data is `NO_DATA_SIZE`."""
    samples[:] = values
    lowest, highest = plausible
    if lowest <= values.min() and values.max() <= highest:  # With any NaN it is not so.
        return _Flaws(np.zeros(len(values), bool), 0)
    no_data = np.isnan(values)
    np.copyto(samples, NO_DATA_SIZE, where=no_data)
    not_rock = np.count_nonzero((values < lowest) | (values > highest))
    return _Flaws(np.asarray(no_data.all(axis=1)), int(not_rock))
