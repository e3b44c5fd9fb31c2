"""Horizons drawn on a section."""

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.gui.plotting.axes import Axes
from lithocube.gui.plotting.drawing import Place, TagPlacer, pen
from lithocube.gui.plotting.items import Line
from lithocube.workflows.browsing.slices import Slice

_COLORS = ("#00c8ff", "#ff7ad9", "#9be000", "#ffb000")
_LONGEST_NAME = 30
_MOST_PLACES_TRIED = 40
_NAME_LIFT = 10  # Pixels above its line.


def horizon_lines(shown: Slice) -> dict[str, Line]:
    """Where each horizon cuts the section. A map slice has none."""
    if shown.is_map:
        return {}
    lines = {}
    for number, name in enumerate(shown.surfaces):
        x, y = _cut(shown, name)
        if shown.backdrop and name in shown.backdrop.surfaces:
            x, y = _continued(x, y, *_cut(shown.backdrop, name))
        lines[name] = Line(x, y, pen(_COLORS[number % len(_COLORS)], 1.4))
    return lines


def _cut(layer: Slice, name: str) -> tuple[Floats, Floats]:
    z = layer.surfaces[name][layer.cells]
    return layer.across.values, z if layer.datum is None else z - layer.datum


def _continued(x: Floats, y: Floats, wider_x: Floats, wider_y: Floats) -> tuple[Floats, Floats]:
    """A line, with the parts of another that lie beyond its ends."""
    before = wider_x < x[0]
    after = wider_x > x[-1]
    return (
        np.concatenate([wider_x[before], x, wider_x[after]]),
        np.concatenate([wider_y[before], y, wider_y[after]]),
    )


def name_horizons(plot: Axes, tags: TagPlacer, lines: dict[str, Line]) -> None:
    """Each name goes just above its line, as far to the left as there is room."""
    for name, line in lines.items():
        stride = line.x.size // _MOST_PLACES_TRIED + 1
        pixels = plot.to_pixels(np.column_stack([line.x[::stride], line.y[::stride]]))
        places = (Place(x, y - _NAME_LIFT) for x, y in pixels.tolist())
        tags.place(name[:_LONGEST_NAME], plot.ink, places)
