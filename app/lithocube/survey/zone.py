"""An interval of interest."""

from collections.abc import Mapping

import numpy as np

from lithocube.base.arrays import Floats, Mask
from lithocube.base.errors import LithocubeError, require
from lithocube.base.values import Value
from lithocube.survey.grid import Domain
from lithocube.survey.placement import Placement

# The z of a side that is left open.
_OPEN_TOP = -np.inf
_OPEN_BASE = np.inf


class Boundary(Value, frozen=True):
    """In wells, `marker` names a top. In volumes it is `horizon` plus `z`, or just `z`.

    With none of the three, the zone is open on this side.
    """

    marker: str | None = None
    horizon: str | None = None
    z: float | None = None  # In ms or metres, as the zone's domain says, positive down.

    @property
    def in_volumes(self) -> bool:
        """Whether it is defined away from the wells."""
        return self.horizon is not None or self.z is not None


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

    def in_well(
        self, placement: Placement, place: Mapping[str, Floats], surfaces: Mapping[str, Floats]
    ) -> Mask:
        """Which samples lie inside: by the tops, or else by where the path meets the zone.

        `place` is from `Placement.locate`, and `surfaces` has each horizon's z at those samples.
        """
        inside = np.ones(place["md"].shape, bool)
        sides = ((self.top, _OPEN_TOP, np.greater_equal), (self.base, _OPEN_BASE, np.less))
        for side, open_end, on_inner_side in sides:
            picked_md = None if side.marker is None else placement.top_depth(side.marker)
            if picked_md is not None:
                inside &= on_inner_side(place["md"], picked_md)
            elif side.in_volumes:
                z = place["twt" if self.domain == "time" else "tvdss"]
                inside &= on_inner_side(z, _level(side, surfaces, z.size, open_end))
            elif side.marker is not None:  # The well lacks the top, and nothing stands in for it.
                inside[:] = False
        return inside


def _level(side: Boundary, surfaces: Mapping[str, Floats], count: int, open_end: float) -> Floats:
    """A boundary's z at `count` places; NaN where its horizon has a hole, or is not loaded."""
    if side.horizon is not None:
        surface = surfaces.get(side.horizon, np.full(count, np.nan))
        return surface + (side.z or 0.0)
    if side.z is not None:
        return np.full(count, side.z)
    return np.full(count, open_end)
