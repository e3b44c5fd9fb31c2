"""Wells and horizons drawn on a slice."""

from functools import partial
from typing import NamedTuple

import numpy as np
from PyQt6.QtCore import QPointF
from PyQt6.QtGui import QColor, QPainter

from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.colors import ACCENT, class_table
from lithocube.gui.plotting.drawing import DASHED, TagPlacer, draw_line, pen, segments
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.widgets.theme import tinted
from lithocube.workflows.browsing.slices import Slice
from lithocube.workflows.loading.wells import why_not_posted

_NEAR_LINES, _NEAR_SAMPLES = 3.0, 0.75
_MOST_POSTED = 8000
_HORIZON_COLORS = ("#00c8ff", "#ff7ad9", "#9be000", "#ffb000")


class Posting(NamedTuple):
    """A well on a slice: its path in pixels, and its samples near the slice, a pixel apart."""

    name: str
    path: np.ndarray
    points: np.ndarray
    samples: np.ndarray


def post_wells(plot: Canvas, feed: SeismicFeed, shown: Slice) -> list[Posting]:
    postings, samples = [], feed.session.samples
    for well in samples.wells:
        # A well is drawn a pixel at a time, so a few thousand of its samples are plenty.
        stride, whole = well.raw.md.size // _MOST_POSTED + 1, feed.well_on_grid(well, shown.grid)
        thin = plot.memo.get(("path", well.name), whole, partial(_every, stride, whole))
        across, down, distance = shown.project(*thin)
        near = np.flatnonzero(
            (distance <= (_NEAR_SAMPLES if shown.is_map else _NEAR_LINES))
            & np.isfinite(across + down)
        )
        if well.entry.visible and (
            near.size or (shown.is_map and np.isfinite(across + down).any())
        ):
            path = plot.to_pixels(
                np.column_stack((down, across) if shown.is_map else (across, down))
            )
            if shown.is_map:
                near = near[np.argsort(distance[near])[:1]]
            else:
                near = near[np.diff(np.floor(path[near]), axis=0, prepend=np.inf).any(axis=1)]
            postings.append(
                Posting(
                    well.name,
                    path[:: len(path) // 100 + 1],
                    path[near],
                    near * stride + samples.span(well).start,
                )
            )
    return postings


def _every(stride: int, parts: tuple[np.ndarray, ...]) -> list[np.ndarray]:
    return [part[::stride].copy() for part in parts]


def unposted_notes(feed: SeismicFeed, shown: Slice) -> list[str]:
    reasons: dict[str, list[str]] = {}
    for well in feed.session.samples.wells:
        if well.entry.visible and (reason := why_not_posted(well, shown.grid)):
            reasons.setdefault(reason, []).append(well.name)
    astray = [
        name
        for name in feed.seismic.horizons
        if not np.isfinite(feed.surfaces.get(name, np.nan)).any()
    ]
    if astray:
        reasons["horizon outside this survey or domain"] = astray
    return [
        f"Not posted, {reason}: {', '.join(names[:4])}{'…' * (len(names) > 4)}"
        for reason, names in reasons.items()
    ]


def paint_wells(
    plot: Canvas, painter: QPainter, feed: SeismicFeed, postings: list[Posting], tags: TagPlacer
) -> None:
    session = feed.session
    codes, table = session.codes().view(np.uint8), class_table(session.legend, 1.0, "#f2f2f2")
    lit = session.highlighted()
    for name, path, points, samples in postings:
        draw_line(painter, path, pen(tinted("#101010", 0.8), 1.2, DASHED))
        if len(points) == 1:
            painter.setPen(pen("#101010", 1.5))
            painter.setBrush(QColor.fromRgba(int(table[codes[samples[0]]])))
            painter.drawEllipse(QPointF(*points[0]), 5, 5)
        elif len(points):
            painter.save()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            _bars(painter, points, QColor("#101010"), 10)
            for code in np.unique(codes[samples]):
                _bars(painter, points[codes[samples] == code], QColor.fromRgba(int(table[code])), 8)
            if lit is not None:
                _bars(painter, points[lit[samples]] + (9, 0), QColor(ACCENT), 5)
            painter.restore()
        known = points if len(points) else path[np.isfinite(path).all(axis=1)]
        if len(known):
            tags.place_beside(
                name[:30], plot.ink, known[0, 0], max(known[0, 1], plot.area.top() + 12)
            )


def _bars(painter: QPainter, points: np.ndarray, color: QColor, width: float) -> None:
    """A short horizontal bar at each point; between sparse points they grow to meet."""
    if len(points):
        gap = float(np.median(np.abs(np.diff(points[:, 1])))) if len(points) > 2 else 1.0
        half = np.array([width / 2, 0])
        painter.setPen(pen(color, min(max(gap, 1.0), 40) + 0.6))
        painter.drawLines(segments(np.hstack([points - half, points + half])))


def paint_horizons(plot: Canvas, painter: QPainter, feed: SeismicFeed, shown: Slice) -> None:
    lines = (np.full(shown.across.count, shown.request.position), shown.across.values)
    cells = shown.grid.cells_at(*(lines if shown.request.orientation == "inline" else lines[::-1]))
    tags = TagPlacer(painter, plot.area, plot.paper)
    for number, (name, surface) in enumerate(feed.surfaces.items()):
        points = plot.to_pixels(np.column_stack([shown.across.values, surface[cells]]))
        draw_line(painter, points, pen(_HORIZON_COLORS[number % len(_HORIZON_COLORS)], 1.4))
        tags.place(
            name[:30],
            plot.ink,
            [(x, y - 10, 0.0) for x, y in points[:: len(points) // 40 + 1].tolist()],
        )
