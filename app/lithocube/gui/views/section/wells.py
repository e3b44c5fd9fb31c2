"""Wells drawn on a slice: a dashed path, and the classes of the logs where they pass near."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import compress

import numpy as np
from PyQt6.QtCore import QLineF, QPointF
from PyQt6.QtGui import QColor, QPainter

from lithocube.base.arrays import Bytes, Floats, Integers, Mask, Words
from lithocube.gui.plotting.axes import Axes
from lithocube.gui.plotting.colors import ACCENT, class_table, table_color
from lithocube.gui.plotting.drawing import DASHED, Place, TagPlacer, pen, segments
from lithocube.gui.plotting.items import Line, open_line
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.state.session import Session
from lithocube.gui.views.section.orientation import to_plot
from lithocube.gui.widgets.theme import tinted
from lithocube.workflows.browsing.slices import Slice
from lithocube.workflows.loading.obstacles import Obstacle, obstacle_to_posting
from lithocube.workflows.loading.wells import PreparedWell

NEAR_LINES = 3.0  # How far from a section a well's samples are still posted.
_NEAR_SAMPLES = 0.75  # The same for a map slice.
APPROXIMATE = "\N{ALMOST EQUAL TO}"  # Before the name of a well whose time is from its sonic.
_MOST_POSTED = 8000  # A well is drawn a pixel at a time, so this many samples are plenty.
_MOST_PATH_POINTS = 100
_MOST_PLACES_TRIED = 40
_LEAP = 4  # Times the usual step between posted samples.
_DIRECTION_REACH = 12  # The hole's direction is taken over this many posted samples each way.
_LONGEST_NAME = 30
_OUTLINE_COLOR = "#101010"
_UNCLASSIFIED_COLOR = "#f2f2f2"

# In pixels.
_DISC_RADIUS = 5
_COLUMN_WIDTH = 8
_HIGHLIGHT_WIDTH = 5
_HIGHLIGHT_SHIFT = 9
_TALLEST_BAR = 40
_BAR_OVERLAP = 0.6
_PICK_RADIUS = 6
_NAME_GAP = 9
_NAME_INSET = 12  # From the top of the plot.


@dataclass(frozen=True, eq=False)
class Posting:
    """A well on a slice, at one zoom."""

    name: str
    path: Floats  # [point, 2] on the plot's axes.
    pixels: Floats  # [point, 2] of its samples near the slice, a pixel apart.
    samples: Integers  # Where those are among all the wells' samples.
    is_approximate: bool = False  # Whether its z on this slice is.

    @cached_property
    def _steps(self) -> Floats:
        return np.diff(self.pixels, axis=0)

    @cached_property
    def _usual_step(self) -> float:
        lengths = np.hypot(*self._steps.T)
        return max(float(np.median(lengths)), 1.0) if lengths.size > 1 else 1.0

    @property
    def bar_height(self) -> float:
        """In pixels. Between sparse samples the bars grow to meet, and overlap to leave no seam."""
        return min(self._usual_step, _TALLEST_BAR) + _BAR_OVERLAP

    @cached_property
    def leaps(self) -> Mask:
        """The steps in which it is off the section, or crosses a fault in the flattened horizon."""
        leaps: Mask = np.hypot(*self._steps.T) > _LEAP * self._usual_step
        return leaps

    @cached_property
    def normals(self) -> Floats:
        """[point, 2] unit vectors across the hole: to the right where it runs straight down."""
        steps = np.where(self.leaps[:, None], 0, self._steps)
        path = np.vstack([(0, 0), steps]).cumsum(axis=0)
        points = np.arange(len(path))
        ahead = path[np.minimum(points + _DIRECTION_REACH, points[-1])]
        behind = path[np.maximum(points - _DIRECTION_REACH, 0)]
        right, down = (ahead - behind).T
        angles = np.arctan2(right, down)  # Zero, as if vertical, for a point by itself.
        return np.column_stack([np.cos(angles), -np.sin(angles)])

    @cached_property
    def bars(self) -> list[QLineF]:
        """Kept, because making them takes longer than painting them."""
        return self.bars_across(_COLUMN_WIDTH)

    @cached_property
    def outline_bars(self) -> list[QLineF]:
        return self.bars_across(_COLUMN_WIDTH + 2)

    def bars_across(self, width: float, shift: float = 0) -> list[QLineF]:
        """One for each sample, across the hole, and moved to the side by `shift` pixels."""
        centres = self.pixels + shift * self.normals
        half = self.normals * width / 2
        return segments(np.hstack([centres - half, centres + half]))


def geometry_of(shown: Slice) -> list[object]:
    """For a Memo: what decides which wells can be posted, and stays from one slice to the next."""
    parts: list[object] = []
    for layer in shown.layers:
        grid = layer.grid
        parts += [grid.inlines, grid.crosslines, grid.z, grid.domain, grid.affine, grid.line_xy]
    return parts


def obstacles_of(feed: SeismicFeed, shown: Slice) -> dict[str, Obstacle]:
    """By name, the ticked wells that no slice of these volumes can show."""
    obstacles = {}
    for well in feed.session.samples.wells:
        if well.entry.visible:
            position = well.logs.position
            found = [
                obstacle_to_posting(position, well.placement, each.grid) for each in shown.layers
            ]
            if all(found) and found[0]:
                obstacles[well.name] = found[0]
    return obstacles


def post_wells(
    plot: Axes, feed: SeismicFeed, shown: Slice, left_out: Collection[str]
) -> list[Posting]:
    wells = feed.session.samples.wells
    visible = [well for well in wells if well.entry.visible and well.name not in left_out]
    postings = [_post(plot, feed, shown, well) for well in visible]
    return [posting for posting in postings if posting]


def _post(plot: Axes, feed: SeismicFeed, shown: Slice, well: PreparedWell) -> Posting | None:
    """A section shows the wells that come near it. A map slice shows all that have a place."""
    stride = well.raw.md.size // _MOST_POSTED + 1
    on_grid = feed.well_on_grid(well, shown.grid)
    inline, crossline, z = plot.memo.get(
        ("path", well.name), tuple(on_grid), lambda: [part[::stride].copy() for part in on_grid]
    )
    across, down, distance = plot.memo.get(
        ("projected", well.name), (shown, z), lambda: shown.project(inline, crossline, z)
    )
    placed = np.isfinite(across + down)
    reach = _NEAR_SAMPLES if shown.is_map else NEAR_LINES
    near = np.flatnonzero(placed & (distance <= reach))
    if not (placed.any() if shown.is_map else near.size):
        return None

    path = np.column_stack(to_plot(shown, across, down))
    if shown.course:  # Further off, the nearest place can leap from one leg to another.
        path[distance > reach] = np.nan
    if shown.is_map:
        near = near[np.argsort(distance[near])[:1]]  # The one that pierces the slice.
    else:
        near = near[_enters_a_pixel(plot.to_pixels(path[near]))]
    return Posting(
        well.name,
        path[:: len(path) // _MOST_PATH_POINTS + 1],
        plot.to_pixels(path[near]),
        near * stride + feed.session.samples.span(well).start,
        is_approximate=shown.grid.domain == "time" and well.logs.position.time_is_approximate,
    )


def _enters_a_pixel(pixels: Floats) -> Integers:
    """Which of [point, 2] lie in another pixel than the point before them."""
    steps = np.diff(np.floor(pixels), axis=0, prepend=np.inf)
    return np.flatnonzero(steps.any(axis=1))


def path_lines(postings: list[Posting]) -> list[Line]:
    dashes = pen(tinted(_OUTLINE_COLOR, 0.8), 1.2, DASHED)
    return [open_line(posting.path, dashes) for posting in postings]


def sample_near(postings: list[Posting], pixel: QPointF) -> int | None:
    """The posted sample under the mouse, as its place among all the wells' samples."""
    for posting in postings:
        distance = np.hypot(posting.pixels[:, 0] - pixel.x(), posting.pixels[:, 1] - pixel.y())
        if distance.size and distance.min() <= _PICK_RADIUS:
            return int(posting.samples[distance.argmin()])
    return None


def name_wells(plot: Axes, tags: TagPlacer, postings: list[Posting]) -> None:
    """Each name goes as high as there is room, beside the posted samples or else the path."""
    area = plot.area
    for posting in postings:
        pixels = posting.pixels if len(posting.pixels) else plot.to_pixels(posting.path)
        above_start = pixels >= (area.left(), area.top())
        below_end = pixels <= (area.right(), area.bottom())
        in_view = pixels[(above_start & below_end).all(axis=1)]
        name = posting.name[:_LONGEST_NAME]
        label = f"{APPROXIMATE} {name}" if posting.is_approximate else name
        aside = plot.fontMetrics().horizontalAdvance(label) / 2 + _NAME_GAP
        tried = in_view[:: len(in_view) // _MOST_PLACES_TRIED + 1].tolist()
        highest = area.top() + _NAME_INSET
        places = (Place(x + side, max(y, highest)) for x, y in tried for side in (-aside, aside))
        tags.place(label, plot.ink, places)


def paint_well_classes(painter: QPainter, session: Session, postings: list[Posting]) -> None:
    """These change in every frame of a drag, and a ScatterPlotItem is too slow to recolour."""
    all_codes = session.codes().view(np.uint8)
    table = class_table(session.legend, 1.0, _UNCLASSIFIED_COLOR)
    highlighted = session.highlighted()
    for posting in postings:
        codes = all_codes[posting.samples]
        if len(codes) == 1:
            _paint_disc(painter, posting.pixels[0], table_color(table, codes[0]))
        elif len(codes) > 1:
            _paint_column(painter, posting, codes, table, highlighted)


def _paint_disc(painter: QPainter, pixel: Floats, color: QColor) -> None:
    painter.setPen(pen(_OUTLINE_COLOR, 1.5))
    painter.setBrush(color)
    painter.drawEllipse(QPointF(*pixel), _DISC_RADIUS, _DISC_RADIUS)


def _paint_column(
    painter: QPainter, posting: Posting, codes: Bytes, table: Words, highlighted: Mask | None
) -> None:
    """A short bar across the hole for each sample, over a wider dark one."""

    def paint_bars(bars: Iterable[QLineF], color: QColor) -> None:
        painter.setPen(pen(color, posting.bar_height))
        painter.drawLines(list(bars))

    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    paint_bars(posting.outline_bars, QColor(_OUTLINE_COLOR))
    for code in np.unique(codes):
        paint_bars(compress(posting.bars, (codes == code).tolist()), table_color(table, code))
    if highlighted is not None:
        beside = posting.bars_across(_HIGHLIGHT_WIDTH, _HIGHLIGHT_SHIFT)
        paint_bars(compress(beside, highlighted[posting.samples].tolist()), QColor(ACCENT))
    painter.restore()
