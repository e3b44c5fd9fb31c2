"""Zones as ranges of samples in a volume's traces."""

from collections.abc import Iterable

import numpy as np

from lithocube.base.arrays import AnyIntegers, Floats
from lithocube.base.errors import require
from lithocube.engine.blocks import SampleSpan, ZoneSpan
from lithocube.engine.seismic import Seismic
from lithocube.survey.grid import Axis, Grid
from lithocube.survey.zone import Zone

_ON_THE_LIMIT = 1e-6  # Of a step: a sample that is this close to a zone's limit is at it.


class VolumeZones:
    """Some of the project's zones, with their horizons on a grid. Refuses any it cannot place."""

    def __init__(self, seismic: Seismic, names: Iterable[str | None], grid: Grid, z: Axis) -> None:
        """`grid` is the volume's whole grid, and `z` the part of its samples that is read."""
        self._z = z
        distinct_names = [name for name in dict.fromkeys(names) if name is not None]
        self._zones = [seismic.project.zone(name) for name in distinct_names]
        horizons = [horizon for zone in self._zones for horizon in zone.horizons]
        self._surfaces = {horizon: seismic.surface(horizon, grid) for horizon in horizons}
        for zone in self._zones:
            _require_same_domain(zone, grid)
        self.spans(np.empty(0, np.int64))  # Refuses a zone that volumes cannot use.

    def spans(self, cells: AnyIntegers) -> dict[str, ZoneSpan]:
        """Each zone's samples at these cells."""
        surfaces = {name: z[cells] for name, z in self._surfaces.items()}
        return {zone.name: self._span(zone.limits(surfaces, cells.size)) for zone in self._zones}

    def _span(self, limits: Floats) -> ZoneSpan:
        """In a hole no sample is surely inside, and only the other side can put one outside."""
        in_hole = np.isnan(limits)
        samples = np.searchsorted(self._z.values, limits - self._z.step * _ON_THE_LIMIT)
        inside = np.where(in_hole.any(axis=0), 0, samples).astype(np.int32)
        if not in_hole.any():
            return ZoneSpan(SampleSpan(*inside), possible=None)
        whole_trace = np.array([[0], [self._z.count]])
        possible = np.where(in_hole, whole_trace, samples).astype(np.int32)
        return ZoneSpan(SampleSpan(*inside), SampleSpan(*possible))

    def hole_warnings(self, cells: AnyIntegers) -> list[str]:
        warnings = []
        for name, z in self._surfaces.items():
            holes = int(np.isnan(z)[cells].sum())
            if holes:
                warnings.append(
                    f"Horizon '{name}' is not picked at {holes} of {cells.size} traces; "
                    "there, whatever depends on a zone that it bounds is no data."
                )
        return warnings


def _require_same_domain(zone: Zone, grid: Grid) -> None:
    has_z_limit = zone.top.in_volumes or zone.base.in_volumes
    require(
        zone.domain == grid.domain or not has_z_limit,
        f"Zone '{zone.name}' is in {zone.domain} and the volume in {grid.domain}.",
        "Define the zone in the volume's domain.",
    )
