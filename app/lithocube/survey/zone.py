"""An interval of interest."""

from collections.abc import Mapping

import numpy as np

from lithocube.base.errors import LithocubeError, require
from lithocube.base.values import Value
from lithocube.survey.grid import Domain
from lithocube.survey.placement import Placement


class Boundary(Value, frozen=True):
    """In wells, `marker` names a top. In volumes it is `horizon` plus `z`, or just `z`.

    With none of the three, the zone is open on this side.
    """

    marker: str | None = None
    horizon: str | None = None
    z: float | None = None

    @property
    def in_volumes(self) -> bool:
        return self.horizon is not None or self.z is not None


class Zone(Value, frozen=True):
    """Holds its top and not its base, so that stacked zones share no sample."""

    name: str
    top: Boundary = Boundary()
    base: Boundary = Boundary()
    domain: Domain = "time"

    def __post_init__(self) -> None:
        require(self.name.strip(), "A zone needs a name.")
        if self.top.horizon == self.base.horizon and self.top.in_volumes and self.base.in_volumes:
            require(
                (self.top.z or 0) < (self.base.z or 0),
                f"The top of zone '{self.name}' must lie above its base.",
            )

    @property
    def horizons(self) -> list[str]:
        return [side.horizon for side in (self.top, self.base) if side.horizon is not None]

    def limits(self, surfaces: Mapping[str, np.ndarray], count: int) -> np.ndarray:
        """[2, count] top and base z, from each horizon's z at `count` places. NaN in holes."""
        rows = []
        for side, open_end in ((self.top, -np.inf), (self.base, np.inf)):
            if side.marker is not None and not side.in_volumes:
                raise LithocubeError(
                    f"Zone '{self.name}' is set by the well top '{side.marker}' alone, which "
                    "says nothing between the wells.",
                    "Give it a horizon or a constant z in Data > Zones.",
                )
            rows.append(_level(side, surfaces, count, open_end))
        return np.array(rows)

    def in_well(
        self,
        placement: Placement,
        place: Mapping[str, np.ndarray],
        surfaces: Mapping[str, np.ndarray],
    ) -> np.ndarray:
        """Which samples lie inside: by the tops, or else by where the path meets the zone."""
        inside = np.ones(place["md"].shape, bool)
        for side, open_end, test in (
            (self.top, -np.inf, np.greater_equal),
            (self.base, np.inf, np.less),
        ):
            pick = placement.top_depth(side.marker) if side.marker is not None else None
            if pick is not None:
                inside &= test(place["md"], pick)
            elif side.in_volumes:
                z = place["twt" if self.domain == "time" else "tvdss"]
                inside &= test(z, _level(side, surfaces, z.size, open_end))
            elif side.marker is not None:
                inside[:] = False
        return inside


def _level(
    side: Boundary, surfaces: Mapping[str, np.ndarray], count: int, open_end: float
) -> np.ndarray:
    if side.horizon is not None:
        return surfaces.get(side.horizon, np.full(count, np.nan)) + (side.z or 0.0)
    return np.full(count, open_end if side.z is None else side.z)
