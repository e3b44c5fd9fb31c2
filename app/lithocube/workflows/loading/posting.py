"""A well among the volumes: where it lies in them, and their samples along it."""

import dataclasses
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.engine.programs import sample_position
from lithocube.engine.sampler import Sampler
from lithocube.engine.seismic import Seismic
from lithocube.rockphysics.attributes import RELATIVE_OF, USES_C
from lithocube.survey.grid import Grid
from lithocube.survey.well import Well
from lithocube.workflows.loading.obstacles import obstacle_to_posting
from lithocube.workflows.loading.wells import PreparedWell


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
    return str(obstacle_to_posting(well.logs.position, well.placement, grid) or "")


def extract_seismic(well: Well, seismic: Seismic) -> Well | None:
    """The volumes' nearest sample at each log depth, as a well of its own.

    Only what the volumes supply is read, and the relative impedances, which need whole traces.
    The extracted well derives other attributes by the volumes' own recipes. Its `notes` tell of
    volumes that could not be read. It is None if the well passes through no volume.
    """
    available = seismic.attributes()
    relative = [name for name in RELATIVE_OF if name in available]
    logs = {}
    notes = []
    for name in (*seismic.volumes, *relative):
        try:
            values = _read_along(well, _as_supplied(seismic, name), name)
        except LithocubeError as error:
            notes.append(f"The seismic's {name} could not be read along {well.name}: {error}")
            continue
        if values is not None:
            logs[name] = values
    if not logs and not notes:
        return None
    catalogue = seismic.project.volume_catalogue()
    logs = _positions_for_formulas(well, seismic) | logs
    return Well(well.name, well.md, curves={}, logs=logs, catalogue=catalogue, notes=tuple(notes))


def _positions_for_formulas(well: Well, seismic: Seismic) -> dict[str, Floats]:
    """The time or depth of the volumes' sample, not the log's, so that codes are the cube's."""
    project = seismic.project
    grid = seismic.grid
    if grid is None:
        return {}
    position = sample_position(project, grid)
    if not any(position.name in formula.inputs for formula in project.formulas):
        return {}
    samples = grid.z.nearest(well.position.z(grid.domain))
    return {position.name: np.where(samples < 0, np.nan, position.start + position.step * samples)}


def _read_along(well: Well, seismic: Seismic, name: str) -> Floats | None:
    sampler = Sampler(seismic, [name])
    path = on_grid(well, sampler.grid)
    cells = sampler.grid.cells_at(path.inline, path.crossline)
    samples = sampler.grid.z.nearest(path.z)
    if not np.any((cells >= 0) & (samples >= 0)):
        return None
    return sampler.pick(cells, samples).values[name]


def _as_supplied(seismic: Seismic, name: str) -> Seismic:
    """The seismic with the c of λρ = Ip² − c·Is² that this volume was made with."""
    if name not in USES_C:
        return seismic
    project = seismic.project
    made_with = project.volume_catalogue().c_of_supplied(name)
    settings = replace(project.settings, lambda_rho_c=made_with)
    return dataclasses.replace(seismic, project=replace(project, settings=settings))
