"""A well among the volumes: where it lies in them, and their samples along it."""

import dataclasses
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.engine.sampler import Sampler
from lithocube.engine.seismic import Seismic
from lithocube.rockphysics.attributes import RELATIVE_OF, USES_C
from lithocube.survey.grid import Grid
from lithocube.survey.well import Well
from lithocube.workflows.loading.wells import (
    PreparedWell,
)


class GridPath(NamedTuple):
    """Where each log sample lies in a volume; NaN where it has no place."""

    inline: Floats  # Fractional line numbers.
    crossline: Floats
    z: Floats  # Two-way time in ms, or metres below the seismic datum.


def on_grid(well: Well, grid: Grid) -> GridPath:
    inline, crossline = well.position.lines_on(grid)
    return GridPath(inline, crossline, well.position.z(grid.domain))


def why_not_posted(well: PreparedWell, grid: Grid) -> str:
    """Why the well cannot be drawn in this volume; empty if it can."""
    obstacle = _what_is_lacking(well, grid)
    if obstacle:
        return obstacle
    path = on_grid(well.logs, grid)
    in_survey = grid.cells_at(path.inline, path.crossline) >= 0
    if not in_survey.any():
        return "outside the survey"
    in_z_range = grid.z.nearest(path.z[in_survey]) >= 0
    if not in_z_range.any():
        return "its logs are outside the z range"
    return ""


def _what_is_lacking(well: PreparedWell, grid: Grid) -> str:
    position = well.logs.position
    placement = well.placement
    is_pinned = position.trace is not None
    if not is_pinned and np.isnan(position.x).all():
        return "no well head position"
    if np.isnan(position.z(grid.domain)).all():
        table = placement.time_depth
        if grid.domain == "time" and table is None:
            return "no time-depth table"
        table_is_from_the_well = table is not None and table.depth in ("md", "tvd")
        if placement.datum is None and not (grid.domain == "time" and table_is_from_the_well):
            return "no datum elevation"
    if not is_pinned and not grid.has_coordinates:
        return "the volume has no coordinates"
    return ""


def extract_seismic(well: Well, seismic: Seismic) -> Well | None:
    """The volumes' nearest sample at each log depth, as a well of its own.

    Only what the volumes supply is read, and the relative impedances, which need whole traces.
    The extracted well derives other attributes by the volumes' own recipes.
    """
    available = seismic.attributes()
    relative = [name for name in RELATIVE_OF if name in available]
    logs = {}
    for name in (*seismic.volumes, *relative):
        with suppress(LithocubeError):
            sampler = Sampler(_as_supplied(seismic, name), [name])
            path = on_grid(well, sampler.grid)
            cells = sampler.grid.cells_at(path.inline, path.crossline)
            samples = sampler.grid.z.nearest(path.z)
            if np.any((cells >= 0) & (samples >= 0)):
                logs[name] = sampler.pick(cells, samples).values[name]
    if not logs:
        return None
    catalogue = seismic.project.volume_catalogue()
    return Well(well.name, well.md, curves={}, logs=logs, catalogue=catalogue)


def _as_supplied(seismic: Seismic, name: str) -> Seismic:
    """The seismic with the c of λρ = Ip² − c·Is² that this volume was made with."""
    if name not in USES_C:
        return seismic
    project = seismic.project
    made_with = project.volume_catalogue().c_of_supplied(name)
    settings = replace(project.settings, lambda_rho_c=made_with)
    return dataclasses.replace(seismic, project=replace(project, settings=settings))
