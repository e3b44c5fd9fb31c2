"""The labelled wells beside the volumes, and what the volumes make of their logs."""

import zlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError
from lithocube.engine.sampler import Sampler
from lithocube.rockphysics.attributes import Arrays, describe
from lithocube.rockphysics.log_filters import sonic_time
from lithocube.schemes.shares.nodes import Nodes
from lithocube.schemes.shares.response import (
    BLURS,
    FEWEST_PAIRS,
    Response,
    TiedLogs,
    aligned,
    measure_response,
)
from lithocube.survey.grid import Grid
from lithocube.survey.well import Well
from lithocube.workflows.loading.posting import why_not_posted
from lithocube.workflows.loading.wells import PreparedWell

_PAIRS_FOR_ZONE_ALONE = 100  # With fewer in the zone, the response is measured on whole wells.


class Basis(NamedTuple):
    """Two attributes as coordinates. One that must be positive is taken by its logarithm."""

    x: str
    y: str

    def points(self, values: Arrays) -> Floats:
        """[sample, 2]"""
        return np.column_stack([_coordinate(name, values[name]) for name in self])

    def values(self, points: Floats) -> dict[str, Floats]:
        return {
            name: np.exp(column) if describe(name).positive else column
            for name, column in zip(self, points.T, strict=True)
        }


def _coordinate(name: str, values: Floats) -> Floats:
    return np.log(values) if describe(name).positive else values


@dataclass(frozen=True, eq=False)
class TiedWells:
    basis: Basis
    grid: Grid
    wells: list[TiedLogs]
    left_out: dict[str, str]  # By well, why it is not among them.
    response: Response

    def noisy_values(self, points: Floats, random: np.random.Generator) -> dict[str, Floats]:
        return self.basis.values(self.response.with_noise(points, random))

    def as_seen(self, well: Well) -> dict[str, Floats]:
        """The basis at the well's own samples: blurred, biased and noisy, the same each time."""
        sharp = self.basis.points({name: well.values(name) for name in self.basis})
        blurred = np.column_stack([self.blurred(well, log) for log in sharp.T])
        random = np.random.default_rng(zlib.crc32(well.name.encode(errors="replace")))
        return self.noisy_values(self.response.scaled(blurred), random)

    def blurred(self, well: Well, log: Floats) -> Floats:
        z = _z_from_any_origin(well, self.grid)
        if np.count_nonzero(np.isfinite(z)) < 2:
            return np.full(log.shape, np.nan)
        nodes = Nodes.along(z, self.grid.z.start, self.grid.z.step)
        return nodes.blurred_log(log, self.response.blur)


def _z_from_any_origin(well: Well, grid: Grid) -> Floats:
    """Blurring needs only thicknesses, which a well that is not tied can give too."""
    position = well.position
    if grid.domain == "depth":
        return position.tvd if np.isfinite(position.tvd).any() else position.tvdsrd
    if not np.isfinite(position.twt).any():
        with suppress(LithocubeError):
            return sonic_time(position.tvd, well.values("vp"))
    return position.twt


def tie_wells(
    wells: Sequence[PreparedWell], sampler: Sampler, basis: Basis, zones: Sequence[str]
) -> TiedWells:
    """It raises, with each well's reason, unless enough of them lie in the sampler's volumes."""
    tied = []
    left_out = {}
    for well in wells:
        try:
            tied.append(_tied_logs(well, sampler, basis, zones))
        except _NotTiedError as reason:
            left_out[well.name] = str(reason)

    if sum(np.count_nonzero(well.paired) for well in tied) < FEWEST_PAIRS:
        reasons = "; ".join(f"{name}: {reason}" for name, reason in left_out.items())
        raise LithocubeError(
            f"No labelled well is tied to the volumes ({reasons or 'too few samples overlap'}).",
            "Give the wells a position and a time-depth table.",
        )
    as_tied = _response(tied, sampler.grid)
    tied = [aligned(well, as_tied) for well in tied]
    return TiedWells(basis, sampler.grid, tied, left_out, _response(tied, sampler.grid))


def _response(wells: Sequence[TiedLogs], grid: Grid) -> Response:
    compared = [well.paired & well.inside for well in wells]
    if sum(map(np.count_nonzero, compared)) < _PAIRS_FOR_ZONE_ALONE:
        compared = [well.paired for well in wells]
    return measure_response(wells, compared, BLURS[grid.domain])


class _NotTiedError(Exception):
    """Why one well cannot be compared with the volumes."""


def _tied_logs(
    well: PreparedWell, sampler: Sampler, basis: Basis, zones: Sequence[str]
) -> TiedLogs:
    grid = sampler.grid
    logs = basis.points({name: well.fine.values(name) for name in basis})
    z = well.fine.position.z(grid.domain)
    if obstacle := why_not_posted(well, grid):
        raise _NotTiedError(obstacle)
    if np.count_nonzero(np.isfinite(logs.sum(axis=1) + z)) < 2:
        raise _NotTiedError(f"no logs of {' and '.join(describe(name).label for name in basis)}")

    nodes = Nodes.along(z, grid.z.start, grid.z.step)
    is_logged = nodes.nearest >= 0
    in_zones = [well.zones[zone].inside[nodes.nearest] for zone in zones]
    tied = TiedLogs(
        name=well.name,
        nodes=nodes,
        logs=np.column_stack([nodes.means(log) for log in logs.T]),
        seismic=basis.points(_seismic_at(nodes, well.fine, sampler)),
        labels=np.where(is_logged, well.labels[nodes.nearest], 0).astype(np.int8),
        inside=np.logical_and.reduce([is_logged, *in_zones]),
    )
    if not tied.paired.any():
        raise _NotTiedError("the volumes have no data along its logs")
    return tied


def _seismic_at(nodes: Nodes, well: Well, sampler: Sampler) -> Arrays:
    """The volumes at the nodes that fall on their samples. Between samples they say nothing new."""
    axis = sampler.grid.z
    samples = axis.nearest(nodes.z)
    on_sample = (np.abs(axis.at(samples) - nodes.z) < nodes.step / 2) & (nodes.nearest >= 0)
    cells = well.position.cells_on(sampler.grid)[nodes.nearest]
    return sampler.pick(cells, np.where(on_sample, samples, -1)).values
