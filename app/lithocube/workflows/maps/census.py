"""All that a rock volume needs counted, in one pass over the volumes."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import AnyIntegers, Integers, Integers32, Mask
from lithocube.base.progress import Monitor
from lithocube.engine.blocks import Piece
from lithocube.engine.cube_job import no_counts, piece_codes
from lithocube.engine.sampler import Sampler, stream
from lithocube.engine.seismic import Seismic
from lithocube.schemes.codes import NO_DATA, count_codes
from lithocube.schemes.scheme import Scheme
from lithocube.survey.grid import Grid
from lithocube.workflows.maps.bodies import Labelled, count_bodies, label_parts, slabs_of
from lithocube.workflows.maps.thickness import Measure, NetMap, chosen_codes, is_chosen


class Census(NamedTuple):
    net: NetMap
    counts: Integers  # The zone's samples, by code.
    bodies: int
    # The zone's volume at which the axes have data, in the map's unit. The scheme's own no data
    # does not lessen it. It is 0 if there are no axes.
    volume_with_data: float
    warnings: list[str]


class _Slab(NamedTuple):
    parts: Labelled
    net: Integers32  # By trace.
    gross: Integers32
    counts: Integers
    with_data: int


def take_census(
    seismic: Seismic,
    scheme: Scheme,
    codes: Sequence[int],
    zone: str | None,
    axes: Sequence[str],
    title: str,
    monitor: Monitor,
) -> Census:
    """Only if the axes' volumes lie on another grid than the scheme's are they read apart."""
    zones = (*scheme.zones(), zone)
    sampler = Sampler(seismic, scheme.attributes(), zones)
    of_axes = Sampler(seismic, axes, [zone]) if axes else sampler
    if _same_samples(sampler.grid, of_axes.grid):
        names = (*scheme.attributes(), *axes)
        together = Sampler(seismic, names, zones, primary=sampler.primary_name)
        return _census(together, scheme, codes, zone, axes, title, monitor)
    census = _census(sampler, scheme, codes, zone, (), title, monitor.part(0, 0.5))
    with_data = _volume_with_data(of_axes, axes, zone, monitor.part(0.5, 1))
    return census._replace(volume_with_data=with_data)


def _same_samples(first: Grid, second: Grid) -> bool:
    same_lines = first.inlines == second.inlines and first.crosslines == second.crosslines
    return same_lines and first.z == second.z


def _census(
    sampler: Sampler,
    scheme: Scheme,
    codes: Sequence[int],
    zone: str | None,
    axes: Sequence[str],
    title: str,
    monitor: Monitor,
) -> Census:
    chosen = chosen_codes(codes)
    slabs = slabs_of(sampler)
    net = np.zeros(sampler.grid.cell_count, np.int32)
    gross = np.zeros_like(net)
    counts = no_counts()
    with_data = []

    def count(cells: Integers) -> _Slab:
        return _count_slab(sampler, cells, scheme, chosen, zone, axes)

    def tallied() -> Iterator[Labelled]:
        for cells, slab in zip(slabs, stream(count, slabs, monitor), strict=True):
            net[cells.ravel()] = slab.net
            gross[cells.ravel()] = slab.gross
            counts[:] += slab.counts
            with_data.append(slab.with_data)
            yield slab.parts

    bodies = count_bodies(tallied())
    net_map = NetMap.of(sampler, title, net, gross)
    volume_with_data = sum(with_data) * net_map.measure.volume
    return Census(net_map, counts, bodies, volume_with_data, sampler.warnings)


def _count_slab(
    sampler: Sampler,
    cells: Integers,
    scheme: Scheme,
    chosen: Mask,
    zone: str | None,
    axes: Sequence[str],
) -> _Slab:
    codes = np.empty((cells.size, sampler.grid.z.count), np.int8)
    with_data = 0
    for piece in sampler.pieces(cells.ravel()):
        codes[piece.rows] = piece_codes(scheme, piece, zone).reshape(-1, codes.shape[1])
        if axes:
            with_data += _samples_with_data(piece, axes, zone)
    in_class = is_chosen(codes, chosen)
    return _Slab(
        parts=label_parts(in_class, cells),
        net=in_class.sum(axis=1, dtype=np.int32),
        gross=(codes != NO_DATA).sum(axis=1, dtype=np.int32),
        counts=count_codes(codes),
        with_data=with_data,
    )


def _samples_with_data(piece: Piece, axes: Sequence[str], zone: str | None) -> int:
    usable = np.logical_and.reduce([np.isfinite(piece.values[name]) for name in axes])
    if zone is not None:
        usable &= piece.zones[zone].inside
    return int(np.count_nonzero(usable))


def _volume_with_data(
    sampler: Sampler, axes: Sequence[str], zone: str | None, monitor: Monitor
) -> float:
    def count(cells: AnyIntegers) -> int:
        return sum(_samples_with_data(piece, axes, zone) for piece in sampler.pieces(cells))

    blocks = sampler.split(sampler.primary.index.cell_of_trace)
    measure = Measure.of(sampler.grid, sampler.seismic.project.settings.velocity)
    return sum(stream(count, blocks, monitor)) * measure.volume
