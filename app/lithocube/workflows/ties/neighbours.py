"""The traces either side of a well, which show whether its events go on."""

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.engine.seismic import Seismic
from lithocube.inversion.ties.record import WellRecord
from lithocube.rockphysics.attributes import stack_name
from lithocube.survey.grid import OUTSIDE
from lithocube.workflows.ties.stacks import stack_sampler


def traces_beside(
    seismic: Seismic, record: WellRecord, angle: float, count_each_side: int
) -> dict[int, Floats]:
    """By how many traces each is from the well's path, along the inline or the 2D line.

    Those that are dead, or beyond the survey, are left out.
    """
    sampler = stack_sampler(seismic, record.angles)
    grid = sampler.grid
    at_well = record.cells(record.shift)
    inline, crossline = grid.lines_of(at_well)
    samples = np.arange(grid.z.count)

    traces = {}
    for offset in (*range(-count_each_side, 0), *range(1, count_each_side + 1)):
        if grid.crosslines.count > 1:
            cells = grid.cells_at(inline, crossline + offset * grid.crosslines.step)
        else:
            cells = grid.cells_at(inline + offset * grid.inlines.step, crossline)
        cells[at_well == OUTSIDE] = OUTSIDE
        trace = sampler.pick(cells, samples).values[stack_name(angle)]
        if np.isfinite(trace).any():
            traces[offset] = trace
    return traces
