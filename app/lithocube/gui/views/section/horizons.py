"""Horizons drawn on a section."""

import numpy as np

from lithocube.gui.plotting.axes import Axes
from lithocube.gui.plotting.drawing import Place, TagPlacer, pen
from lithocube.gui.plotting.items import Line
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.workflows.browsing.slices import Slice

_COLORS = ("#00c8ff", "#ff7ad9", "#9be000", "#ffb000")
_LONGEST_NAME = 30
_MOST_PLACES_TRIED = 40
_NAME_LIFT = 10  # Pixels above its line.


def horizon_lines(feed: SeismicFeed, shown: Slice) -> dict[str, Line]:
    """Where each horizon cuts the section. A map slice has none."""
    if shown.is_map or not feed.surfaces:
        return {}
    along = shown.across.values
    fixed = np.full(along.size, shown.request.position)
    if shown.request.orientation == "inline":
        cells = shown.grid.cells_at(fixed, along)
    else:
        cells = shown.grid.cells_at(along, fixed)
    lines = {}
    for number, (name, surface) in enumerate(feed.surfaces.items()):
        lines[name] = Line(along, surface[cells], pen(_COLORS[number % len(_COLORS)], 1.4))
    return lines


def name_horizons(plot: Axes, tags: TagPlacer, lines: dict[str, Line]) -> None:
    """Each name goes just above its line, as far to the left as there is room."""
    for name, line in lines.items():
        stride = line.x.size // _MOST_PLACES_TRIED + 1
        pixels = plot.to_pixels(np.column_stack([line.x[::stride], line.y[::stride]]))
        places = (Place(x, y - _NAME_LIFT) for x, y in pixels.tolist())
        tags.place(name[:_LONGEST_NAME], plot.ink, places)
