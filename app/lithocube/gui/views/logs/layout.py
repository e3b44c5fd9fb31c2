"""How the log view's width is shared between wells, and their tracks and columns. In pixels."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from lithocube.base.arrays import AnyFloats
from lithocube.gui.views.logs.levels import WellLevels
from lithocube.gui.views.logs.scales import Scale

COLUMN_WIDTH = 17
_NARROWEST_TRACK = 37  # Room for "Density".
_ROOMY_TRACK = 52  # Room for any unit too.
_NARROWEST_WELL = 150  # Room for its name, and for a button.
_NARROWEST_GAP = 16  # Between wells, where their tops are joined.
_WIDEST_GAP = 48
_WIDE_VIEW = 800
_GAP_SHARE = 0.25  # Of the width that a well has to spare.

# The scheme applied to the logs, the user's labels, and the scheme applied to the seismic.
ColumnKind = Literal["Class", "Label", "Seismic"]


class ScaledCurves(NamedTuple):
    names: tuple[str, ...]
    scale: Scale


class Track(NamedTuple):
    names: tuple[str, ...]
    scale: Scale
    left: float
    right: float

    def x_of(self, values: AnyFloats) -> AnyFloats:
        x: AnyFloats = self.left + self.scale.shares(values) * (self.right - self.left)
        return x


class Column(NamedTuple):
    kind: ColumnKind
    left: float
    right: float


class Strip(NamedTuple):
    """One well's part of the plot. A well that cannot be drawn has no tracks or columns."""

    levels: WellLevels
    left: float
    right: float
    tracks: tuple[Track, ...] = ()
    columns: tuple[Column, ...] = ()

    @property
    def name(self) -> str:
        return self.levels.well.name

    @property
    def is_drawn(self) -> bool:
        return self.levels.lack is None

    def track_at(self, x: float) -> Track | None:
        return next((track for track in self.tracks if track.left <= x <= track.right), None)


class Contents(NamedTuple):
    """What each well is to show."""

    tracks: tuple[ScaledCurves, ...]
    kinds: tuple[ColumnKind, ...]

    def well_width(self, track_width: int) -> int:
        needed = len(self.tracks) * track_width + len(self.kinds) * COLUMN_WIDTH
        return max(needed, _NARROWEST_WELL)

    def wells_that_fit(self, wanted: int, width: float) -> int:
        """Tracks are squeezed only in a wide view, and only if that lets every well in."""

        def count(track_width: int) -> int:
            return int((width + _NARROWEST_GAP) // (self.well_width(track_width) + _NARROWEST_GAP))

        if width >= _WIDE_VIEW and count(_NARROWEST_TRACK) >= wanted:
            return wanted
        return max(1, count(_ROOMY_TRACK))


def lay_out(
    wells: Sequence[WellLevels], contents: Contents, left: float, width: float
) -> tuple[Strip, ...]:
    """Every well is as wide as the next, so that a curve's shape can be compared across them."""
    if not wells:
        return ()
    spare = width / len(wells) - contents.well_width(_ROOMY_TRACK)
    gap = int(min(max(spare * _GAP_SHARE, _NARROWEST_GAP), _WIDEST_GAP))
    pitch = int((width + gap) / len(wells))
    strips = []
    for number, levels in enumerate(wells):
        start = round(left) + number * pitch
        strips.append(_strip(levels, contents, start, start + pitch - gap))
    return tuple(strips)


def _strip(levels: WellLevels, contents: Contents, left: int, right: int) -> Strip:
    """The columns stand at the right. As many tracks as fit share the rest."""
    if levels.lack is not None:
        return Strip(levels, left, right)
    columns_start = right - len(contents.kinds) * COLUMN_WIDTH
    columns = []
    for number, kind in enumerate(contents.kinds):
        start = columns_start + number * COLUMN_WIDTH
        columns.append(Column(kind, start, start + COLUMN_WIDTH))

    room = max(columns_start - left, 1)
    shown = contents.tracks[: max(1, room // _NARROWEST_TRACK)]
    tracks = []
    for number, (names, scale) in enumerate(shown):
        start = left + round(number * room / len(shown))
        end = left + round((number + 1) * room / len(shown))
        tracks.append(Track(names, scale, start, end))
    return Strip(levels, left, right, tuple(tracks), tuple(columns))
