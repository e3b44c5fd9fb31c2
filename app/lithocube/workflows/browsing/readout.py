"""What a slice holds at one place on its picture."""

from typing import NamedTuple

import numpy as np

from lithocube.workflows.browsing.slices import Position, Slice


class Readout(NamedTuple):
    sample: int  # Among the samples that are classified; -1 if only the backdrop reaches here.
    position: Position
    values: dict[str, float]


def read_at(shown: Slice, across: float, down: float) -> Readout | None:
    """None off the slice. The position is that of the classified sample, where there is one."""
    values: dict[str, float] = {}
    position = None
    for layer in shown.layers:
        index = int(layer.index_at(across, down))
        found = layer.position_of(index) if index >= 0 else None
        if found is None:
            continue
        values |= {name: float(array[index]) for name, array in layer.samples.values.items()}
        position = position or (found if layer is shown else _renumbered(shown, found))
    if position is None:
        return None
    return Readout(int(shown.index_at(across, down)), position, values)


def read_sample(shown: Slice, sample: int) -> Readout | None:
    """At one of the classified samples, even one that flattening leaves off the picture."""
    position = shown.position_of(sample)
    values = {name: float(array[sample]) for name, array in shown.samples.values.items()}
    return None if position is None else Readout(sample, position, values)


def _renumbered(shown: Slice, position: Position) -> Position:
    """From the backdrop's line numbers to the slice's."""
    assert shown.pair is not None
    inline, crossline = shown.pair.to_main(np.array(position.inline), np.array(position.crossline))
    return Position(float(inline), float(crossline), position.z)
