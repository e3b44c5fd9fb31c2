"""An interval of interest."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError, require
from lithocube.base.values import Value
from lithocube.survey.grid import Domain
from lithocube.survey.placement import Placement
from lithocube.survey.position import WellPosition
from lithocube.survey.zone_mask import ZoneMask

# The z of a side that is left open.
_OPEN_TOP = -np.inf
_OPEN_BASE = np.inf
_ON_THE_LIMIT = 1e-6  # ms or m. Rounding must not move a sample that is on a side across it.


class Boundary(Value, frozen=True):
    """`horizon` plus `z`, or just `z`. In a well, the top `marker` stands in for either.

    Beside a horizon, `z` is an offset from the top too. With none of the three, the zone is
    open on this side.
    """

    marker: str | None = None
    horizon: str | None = None
    z: float | None = None  # In ms or metres, as the zone's domain says, positive down.

    @property
    def in_volumes(self) -> bool:
        """Whether it is defined away from the wells."""
        return self.horizon is not None or self.z is not None

    @property
    def offset(self) -> float:
        """How far below its horizon it lies. Without a horizon, `z` is a level and no offset."""
        return 0.0 if self.horizon is None else self.z or 0.0


class Zone(Value, frozen=True):
    """Holds its top and not its base, so that stacked zones share no sample."""

    name: str
    top: Boundary = Boundary()
    base: Boundary = Boundary()
    domain: Domain = "time"

    def __post_init__(self) -> None:
        require(self.name.strip(), "A zone needs a name.")
        parallel = self.top.horizon == self.base.horizon
        if parallel and self.top.in_volumes and self.base.in_volumes:
            require(
                (self.top.z or 0) < (self.base.z or 0),
                f"The top of zone '{self.name}' must lie above its base.",
            )

    @property
    def horizons(self) -> list[str]:
        return [side.horizon for side in (self.top, self.base) if side.horizon is not None]

    def limits(self, surfaces: Mapping[str, Floats], count: int) -> Floats:
        """[2, count] top and base z, from each horizon's z at `count` places. NaN in holes."""
        for side in (self.top, self.base):
            if side.marker is not None and not side.in_volumes:
                raise LithocubeError(
                    f"Zone '{self.name}' is set by the well top '{side.marker}' alone, which "
                    "says nothing between the wells.",
                    "Give it a horizon or a constant z in Data > Zones.",
                )
        top = _level(self.top, surfaces, count, _OPEN_TOP)
        base = _level(self.base, surfaces, count, _OPEN_BASE)
        return np.array([top, base])


class _Marker(NamedTuple):
    md: float
    z: float  # NaN if the well has no time, or no datum, there.


class ZoneInWell:
    """A zone along one well: by the well's tops, or else by where its path meets the sides."""

    def __init__(self, zone: Zone, position: WellPosition, placement: Placement) -> None:
        self._zone = zone
        self._position = position
        self._placement = placement
        self._seismic_datum = position.datums.seismic
        self._tops = placement.placed_tops(self._seismic_datum)

    def horizons_needed(self) -> list[str]:
        """Those for which the well has no top to stand in."""
        sides = (self._zone.top, self._zone.base)
        return [side.horizon for side in sides if side.horizon and self._marker(side) is None]

    def mask(self, surfaces: Mapping[str, Floats]) -> ZoneMask:
        """`surfaces` has the z of each needed horizon at each sample."""
        below_top = self._at_or_below(self._zone.top, surfaces, _OPEN_TOP)
        below_base = self._at_or_below(self._zone.base, surfaces, _OPEN_BASE)
        above_base = ZoneMask(inside=~below_base.possible, possible=~below_base.inside)
        return below_top & above_base

    def _at_or_below(
        self, side: Boundary, surfaces: Mapping[str, Floats], open_end: float
    ) -> ZoneMask:
        md = self._position.md
        marker = self._marker(side)
        if marker is not None:
            return self._below_marker(marker, side.offset)
        if side.in_volumes:
            return self._below_level(_level(side, surfaces, md.size, open_end))
        if side.marker is not None:  # The well lacks the top, and nothing stands in for it.
            return ZoneMask(inside=np.zeros(md.shape, bool), possible=np.ones(md.shape, bool))
        return ZoneMask.known(np.full(md.shape, open_end == _OPEN_TOP))

    def _below_marker(self, marker: _Marker, offset: float) -> ZoneMask:
        """The top stands for the horizon, so the side lies as far from it as from the horizon."""
        below_marker = self._position.md >= marker.md
        if offset == 0:
            return ZoneMask.known(below_marker)
        below = self._below_level(np.full(below_marker.shape, marker.z + offset))
        if math.isfinite(marker.z):
            return below
        # With no z at the top, it is still known on which side of it the offset lies.
        if offset < 0:
            return ZoneMask(inside=below_marker, possible=below.possible)
        return ZoneMask(inside=below.inside, possible=below_marker)

    def _below_level(self, level: Floats) -> ZoneMask:
        z = self._position.z_bounds(self._zone.domain)
        certainly_below = z.least >= level - _ON_THE_LIMIT
        certainly_above = z.greatest < level - _ON_THE_LIMIT
        return ZoneMask(inside=certainly_below, possible=~certainly_above)

    def _marker(self, side: Boundary) -> _Marker | None:
        """The well's shallowest pick of the side's top."""
        wanted = (side.marker or "").casefold()
        picks = [top.md for top in self._tops if top.name.casefold() == wanted]
        if side.marker is None or not picks:
            return None
        return _Marker(picks[0], self._z_at(picks[0]))

    def _z_at(self, md: float) -> float:
        """From the samples, whose times may follow the sonic; beyond them, from the placement."""
        domain = self._zone.domain
        z = np.interp(md, self._position.md, self._position.z(domain), left=np.nan, right=np.nan)
        if math.isfinite(z):
            return float(z)
        return float(self._placement.locate(np.array([md]), self._seismic_datum).z(domain)[0])


def _level(side: Boundary, surfaces: Mapping[str, Floats], count: int, open_end: float) -> Floats:
    """A boundary's z at `count` places; NaN where its horizon has a hole."""
    if side.horizon is not None:
        return surfaces[side.horizon] + side.offset
    if side.z is not None:
        return np.full(count, side.z)
    return np.full(count, open_end)
