"""The current section, inverted, with the active scheme's classes over it."""

import dataclasses
from collections.abc import Iterator

import numpy as np
from PyQt6.QtCore import QPointF
from PyQt6.QtGui import QPainter

from lithocube.base.arrays import Codes, Floats, Words
from lithocube.base.sampling import robust_range
from lithocube.base.values import Range
from lithocube.gui.plotting.blending import Look, clear_names, pixel_table
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.color_bar import COLOR_BAR_WIDTH
from lithocube.gui.plotting.colors import NO_VALUE, TABLE_ROWS, levels, map_table
from lithocube.gui.plotting.drawing import DASHED, SOLID, Place, TagPlacer, pen, text_box
from lithocube.gui.plotting.images import ColorImage
from lithocube.gui.plotting.items import Curves, Line
from lithocube.gui.plotting.slice_titles import across_title
from lithocube.gui.state.session import Hover
from lithocube.gui.views.inversion.feed import InversionFeed, InvertedSection
from lithocube.project.view import Window
from lithocube.schemes.codes import NO_DATA
from lithocube.schemes.legend import Legend
from lithocube.survey.samples import Samples
from lithocube.workflows.inverting.preview import Picture, pictures_of

_CLIP_PERCENT = 1.0
_CLASS_OPACITY = 0.8
_NEAR_LINES = 3  # A well is drawn where it is within so many lines of the section.
_LONGEST_NAME = 24
_NAME_PLACES = 6


class PreviewPlot(Canvas):
    def __init__(self, feed: InversionFeed) -> None:
        super().__init__()
        self._feed = feed
        self._session = feed.session
        self._zoom: Window | None = None
        self.box.invertY(True)
        self.set_margins(top=4, right=COLOR_BAR_WIDTH, bottom=4)
        self._image = self.add(ColorImage())
        self._wells = self.add(Curves())
        self._well_lines: dict[str, Line] = {}
        feed.changed.connect(self._follow)

    def _follow(self) -> None:
        if shown := self._feed.section:
            whole = (shown.section.across.edges, shown.inversion.grid.z.edges)
            if self.memo.changed("extent", whole):
                self._zoom = None
            units = self._session.units
            title = across_title(shown.section, units)
            self.set_titles(title.text, "Two-way time (ms)")
            self.set_axis_scales(bottom=units.shown(1.0, title.unit))
            self.set_limits(self._zoom or whole)
        self.redraw()

    def remember_limits(self, limits: Window | None) -> None:
        self._zoom = limits
        self._follow()

    def empty_hint(self) -> str:
        feed = self._feed
        if feed.section:
            return ""
        if feed.seismic.slice and feed.seismic.slice.is_map:
            return "A preview needs whole traces. Choose an inline or a crossline above."
        return feed.why_no_section or feed.seismic.problem or "Inverting…"

    def legend_rows(self) -> Legend:
        return self._session.legend if self._shows_classes() else ()

    def picture(self, shown: InvertedSection) -> tuple[str, Picture]:
        """The chosen one, or else Ip."""
        pictures = pictures_of(shown.inversion)
        chosen = self._session.view.inversion.picture
        name = chosen if chosen in pictures else "ip"
        return name, pictures[name]

    # The images

    def update_items(self) -> None:
        shown = self._feed.section
        if shown is None:
            return
        name, picture = self.picture(shown)
        codes = self.codes(shown) if self._shows_classes() else None
        look = self._look(picture, has_classes=codes is not None)
        limits = self.memo.get("limits", (shown, picture), lambda: _color_limits(shown, picture))
        if self.memo.changed("image", shown, name, look, codes):
            rows = levels(shown.traces.values(name), limits).astype(np.uint16)
            rows += np.uint16(TABLE_ROWS) * (NO_VALUE if codes is None else codes.view(np.uint8))
            _fill(self._image, pixel_table(look).take(rows), shown)
        title = picture.title if picture.is_amplitude else self._session.title(picture.scale)
        self.show_color_bar(map_table(look.color_map), limits, title)
        if self.memo.changed("wells", shown, self.ink):
            self._well_lines = dict(self._wells_on(shown))
            self._wells.set_lines(self._well_lines.values())

    def _look(self, picture: Picture, has_classes: bool) -> Look:
        """The classes that the Seismic panel leaves clear are clear here too."""
        legend = self._session.legend
        clear = clear_names(self._session.view.section, legend)
        return Look(
            classes=tuple(row for row in legend if row.name not in clear),
            opacity=_CLASS_OPACITY,
            style="lightness",
            color_map=_color_map(picture, has_classes),
            reverse=False,
            ink=self.ink.rgb(),
            paper=self.paper.rgb(),
        )

    def _why_no_classes(self, shown: InvertedSection) -> str:
        scheme = self._session.scheme
        lacking = shown.traces.lacking(scheme.attributes())
        if lacking:
            labels = ", ".join(map(self._session.label, lacking))
            return f"No classes: this inversion does not give {labels}"
        return "" if scheme.attributes() else "No classes yet: draw them in Classify"

    def _shows_classes(self) -> bool:
        shown = self._feed.section
        wanted = self._session.view.inversion.classes
        return wanted and shown is not None and not self._why_no_classes(shown)

    def codes(self, shown: InvertedSection) -> Codes:
        """Trace after trace, as the exported cube would have them."""
        scheme = self._session.scheme
        names = scheme.attributes()
        count = shown.section.across.count * shown.inversion.grid.z.count
        samples: Samples = self.memo.get(
            "samples", (shown, names), lambda: shown.traces.samples(names)
        )
        return self.memo.get(
            "codes", (shown, scheme), lambda: self._session.classify(samples, count)
        )

    # The wells

    def _wells_on(self, shown: InvertedSection) -> Iterator[tuple[str, Line]]:
        """A well that had no part in the inversion is dashed."""
        section = shown.section
        level = dataclasses.replace(section, request=section.request._replace(flatten=None))
        for well in self._session.inputs.wells:
            path = level.project(*self._feed.seismic.well_on_grid(well, section.grid))
            is_near = path.distance <= _NEAR_LINES
            if is_near.any():
                style = SOLID if well.name in shown.inversion.wells else DASHED
                across = np.where(is_near, path.across, np.nan)
                name = f"{well.name[:_LONGEST_NAME]}{' (blind)' if well.entry.blind else ''}"
                yield name, Line(across, path.down, pen("black", 1.4, style))

    def paint_plot(self, painter: QPainter) -> None:
        shown = self._feed.section
        if shown is None:
            return
        request = shown.section.request
        place = request.line.name if request.line else f"{request.orientation} {request.position:g}"
        notes = [f"{self.picture(shown)[1].title}, {place}"]
        if self._session.view.inversion.classes and (reason := self._why_no_classes(shown)):
            notes.append(reason)
        tags = TagPlacer(painter, self.area, self.paper)
        tags.reserve(self.draw_notes(painter, notes, ()))
        for name, line in self._well_lines.items():
            pixels = self.to_pixels(np.column_stack([line.x, line.y]))
            seen = pixels[np.isfinite(pixels).all(axis=1) & (pixels[:, 1] > self.area.top())]
            aside = text_box(painter, QPointF(), name).width() / 2 + 4
            along = seen[:: len(seen) // _NAME_PLACES + 1].tolist()
            places = (Place(x + side, y + 10) for x, y in along for side in (aside, -aside))
            tags.place(name, self.ink, places)

    def hover(self, pixel: QPointF | None) -> None:
        shown = self._feed.section
        index = _sample_at(shown, self.to_values(pixel)) if shown and pixel else None
        if shown is None or index is None:
            self._session.set_hover(None)
            return
        here = shown.traces.at(index)

        def value(name: str) -> float:
            return np.nan if here.lacking([name]) else float(here.values(name)[0])

        code = int(self.codes(shown)[index]) if self._shows_classes() else NO_DATA
        self._session.set_hover(Hover(value, code, names=shown.inversion.impedances))


def _color_map(picture: Picture, has_classes: bool) -> str:
    if has_classes:
        return "grey"
    return "blue-white-red" if picture.is_amplitude else "viridis"


def _color_limits(shown: InvertedSection, picture: Picture) -> Range:
    """A model has its result's colours, and a residual its stack's, so that they compare."""
    low, high = robust_range(shown.traces.values(picture.scale), _CLIP_PERCENT)
    if picture.is_amplitude:
        widest = max(abs(low), abs(high))
        return -widest, widest
    return low, high


def _fill(image: ColorImage, colors: Words, shown: InvertedSection) -> None:
    across = shown.section.across
    left, right = across.edges
    top, base = shown.inversion.grid.z.edges
    corners = [(left, top), (right, top), (left, base)]
    image.set_colors(colors.reshape(across.count, -1).T, corners)


def _sample_at(shown: InvertedSection, point: Floats) -> int | None:
    z = shown.inversion.grid.z
    trace = int(shown.section.across.nearest(point[0]))
    sample = int(z.nearest(point[1]))
    return trace * z.count + sample if min(trace, sample) >= 0 else None
