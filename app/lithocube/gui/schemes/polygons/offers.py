"""The class that a new polygon is offered: that of the labelled samples inside it."""

from typing import NamedTuple

import numpy as np
import shapely

from lithocube.base.sampling import thinned
from lithocube.gui.schemes.surface import Surface
from lithocube.project.model import Project
from lithocube.schemes.polygons.shapes import Region

_MOST_COUNTED = 10_000
_FEWEST_SAMPLES = 5
_LEAST_SHARE = 0.6  # Of the labelled samples inside.
_LEAST_LABELLED = 0.1  # Of all inside: one short picked interval does not name a whole cloud.


class Offer(NamedTuple):
    code: int
    share: float

    def in_words(self, project: Project) -> str:
        name = project.class_names()[self.code]
        return f"{name}, the label of {self.share:.0%} of the labelled samples inside"


def offer_for(plot: Surface, region: Region) -> Offer | None:
    x, y, labels = plot.labelled_points()
    shape = shapely.Polygon(region.drawn())
    left, bottom, right, top = shape.bounds
    in_box = np.flatnonzero((x >= left) & (x <= right) & (y >= bottom) & (y <= top))
    counted = thinned(in_box, _MOST_COUNTED)
    inside = labels[counted[shapely.intersects_xy(shape, x[counted], y[counted])]]
    labelled = inside[inside > 0]
    if labelled.size < max(_FEWEST_SAMPLES, _LEAST_LABELLED * inside.size):
        return None
    counts = np.bincount(labelled)
    offer = Offer(int(counts.argmax()), float(counts.max() / labelled.size))
    # A polygon of a hidden class would vanish as it was drawn.
    visible = [row.code for row in plot.session.project.classes if row.visible]
    return offer if offer.share >= _LEAST_SHARE and offer.code in visible else None
