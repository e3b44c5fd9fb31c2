"""The one frame of reference, into which every reader converts.

Heights are in metres above sea level. Depths are in metres, positive down, and each kind of depth
starts from a level of its own:

    md      along the hole, from the well's datum (its kelly bushing or drill floor)
    tvd     vertically, from the well's datum
    tvdss   vertically, from sea level
    tvdsrd  vertically, from the seismic reference datum

The z of a volume, a horizon or a zone is two-way time in ms, or `tvdsrd`. Map coordinates are in
metres, whatever unit the same file uses for depth.
"""

import math
from typing import Literal, NamedTuple

from lithocube.base.arrays import Numeric

VerticalKind = Literal["tvd", "tvdss", "tvdsrd"]
DepthKind = Literal["md", VerticalKind]
SEA_LEVEL = 0.0
# No well head or seismic datum lies beyond these heights.
LOWEST_DATUM = -5000.0
HIGHEST_DATUM = 7000.0


class Datums(NamedTuple):
    """The heights of the two levels that are not sea level."""

    well: float | None = None
    seismic: float = SEA_LEVEL

    def height_of(self, kind: VerticalKind) -> float:
        """The height at which a kind of depth is zero; NaN if it is not known."""
        if kind == "tvdss":
            return SEA_LEVEL
        if kind == "tvdsrd":
            return self.seismic
        return math.nan if self.well is None else self.well

    def convert(self, depth: Numeric, given: VerticalKind, wanted: VerticalKind) -> Numeric:
        """The same points, measured from another level; NaN if either level is not known."""
        if given == wanted:
            return depth
        return depth + (self.height_of(wanted) - self.height_of(given))
