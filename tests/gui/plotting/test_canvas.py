"""What every plot relies on: its items, its frames, its labels and its exports."""

import re
from xml.etree import ElementTree

import numpy as np
import pyqtgraph as pg
import pytest
from PyQt6.QtCore import QPointF
from PyQt6.QtGui import QColor
from PyQt6.QtWidgets import QApplication

from lithocube.gui.exports.figures import figure_of
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.color_bar import COLOR_BAR_WIDTH
from lithocube.gui.plotting.colors import NO_VALUE, levels, map_table
from lithocube.gui.plotting.drawing import pen
from lithocube.gui.plotting.images import TableImage
from lithocube.gui.plotting.items import Curves, Marks, open_line
from pixels import Picture, matches

RED = "#ff0000"
SVG = "{http://www.w3.org/2000/svg}"
# A few metres at coordinates that take more digits than an SVG file keeps.
EAST = 452_123.4
NORTH = 6_782_345.6


@pytest.fixture
def canvas(qtbot):
    made = Canvas()
    qtbot.addWidget(made)
    made.resize(800, 500)
    made.set_limits(((EAST, EAST + 10), (NORTH, NORTH + 10)))
    made.settle()
    return made


def add_red_line(canvas, reach=100, width=4):
    """Level, a third of the way up, and far beyond both sides."""
    ends = np.array([(EAST - reach, NORTH + 3), (EAST + reach, NORTH + 3)])
    canvas.add(Curves(cached=True)).set_lines([open_line(ends, pen(RED, width))])


def svg_of(canvas):
    with figure_of(canvas) as figure:
        return ElementTree.fromstring(figure.svg())


@pytest.mark.parametrize("invert_x", [False, True])
@pytest.mark.parametrize("invert_y", [False, True])
def test_our_mapping_is_the_view_boxs(canvas, invert_x, invert_y):
    canvas.box.invertX(invert_x)
    canvas.box.invertY(invert_y)
    point = (EAST + 2, NORTH + 7)
    pixel = canvas.box.mapViewToScene(QPointF(*point))
    assert canvas.to_pixels(point) == pytest.approx((pixel.x(), pixel.y()), abs=1e-3)
    assert canvas.to_values(pixel) == pytest.approx(point, abs=1e-6)


def test_each_of_the_256_bytes_has_its_own_row_of_the_table(canvas):
    codes = np.arange(256, dtype=np.uint8).reshape(8, 32)
    table = 0xFF000000 + np.arange(256, dtype=np.uint32)  # Opaque, with the byte as its blue.
    canvas.add(TableImage()).set_pixels(codes, table, [(0, 0), (32, 0), (0, 8)])
    canvas.set_limits(((0, 32), (0, 8)))
    picture = Picture(canvas)
    for (row, column), code in np.ndenumerate(codes):
        assert picture.color_at((column + 0.5, row + 0.5)) == (0, 0, code)


def test_values_beyond_the_limits_take_the_end_colours_and_nan_takes_none():
    rows = levels(np.array([-np.inf, 10, 15, 20, np.inf, np.nan]), (10, 20))
    assert rows.tolist() == [0, 0, 127, 254, 254, NO_VALUE]
    assert map_table("viridis")[NO_VALUE] == 0


def test_changing_items_before_a_paint_does_not_ask_for_another(qtbot):
    class Counting(Canvas):
        frames = 0

        def update_items(self):
            self.frames += 1
            line.setValue(self.frames / 1000)

    canvas = Counting()
    line = canvas.add(pg.InfiniteLine())
    qtbot.addWidget(canvas)
    canvas.show()
    qtbot.waitExposed(canvas)
    canvas.settle()
    for _ in range(5):
        QApplication.processEvents()
    canvas.frames = 0
    canvas.redraw()
    for _ in range(5):
        QApplication.processEvents()
    assert canvas.frames == 1


def test_titles_are_never_read_as_markup(canvas):
    title = "<b>a</b> &amp; c"
    canvas.set_titles(title, title)
    canvas.set_margins(right=COLOR_BAR_WIDTH)
    canvas.show_color_bar(map_table("grey"), (0, 1), title)
    axes = [item for item in canvas.scene().items() if isinstance(item, pg.AxisItem)]
    shown = [axis.label.toPlainText().strip() for axis in axes]
    assert shown.count(title) == 3


@pytest.mark.parametrize(("width", "labelled"), [(800, 4), (150, 2)])
def test_a_narrow_axis_labels_fewer_of_its_ticks(canvas, width, labelled):
    canvas.set_limits(((1000, 1008), (0, 1)))
    canvas.resize(width, 300)
    canvas.settle()
    texts = canvas.axis("bottom").tickStrings([1002, 1004, 1006, 1008], 1, 2)
    assert len(texts) - texts.count("") == labelled


@pytest.mark.parametrize("reach", [100, 1e7])
def test_a_line_is_clipped_to_the_axes_however_far_it_runs(canvas, reach):
    add_red_line(canvas, reach)
    picture = Picture(canvas)
    assert picture.shows(RED, (EAST + 5, NORTH + 3))
    columns = np.flatnonzero(matches(picture.pixels, RED).any(axis=0))
    assert columns.min() == pytest.approx(canvas.area.left(), abs=2)
    assert columns.max() == pytest.approx(canvas.area.right(), abs=2)


def test_an_exported_picture_doubles_lines_and_marks_with_everything_else(canvas):
    add_red_line(canvas, width=4)
    mark = (EAST + 8, NORTH + 8)
    canvas.add(Marks(symbol="s")).set_marks(np.array([mark]), 10, QColor(RED))
    with figure_of(canvas) as figure:
        picture = Picture(canvas, figure.image(), scale=2)
        across_the_line = picture.around((EAST + 5, NORTH + 3), 10)[:, 0]
        around_the_mark = picture.around(mark, 10)
    assert matches(across_the_line, RED, tolerance=127).sum() == pytest.approx(8, abs=1)
    assert matches(around_the_mark, RED, tolerance=127).sum() == pytest.approx(20 * 20, abs=41)


def test_an_export_is_on_white_even_from_a_dark_theme(canvas, monkeypatch):
    dark = QApplication.palette()
    dark.setColor(dark.ColorRole.Base, QColor("#1f2226"))
    monkeypatch.setattr(QApplication, "palette", lambda: dark)
    middle = (EAST + 5, NORTH + 5)
    with figure_of(canvas) as figure:
        assert Picture(canvas, figure.image(), scale=2).shows("white", middle, tolerance=0)
    assert Picture(canvas).shows("#1f2226", middle, tolerance=0)


def test_in_a_drawing_a_line_is_a_clipped_vector_at_its_exact_place(canvas):
    add_red_line(canvas)
    canvas.add(Marks()).set_marks(np.array([(EAST + 8, NORTH + 8)]), 10, QColor("blue"))
    Picture(canvas)  # The screen's pixels are kept, and must not be what is exported.
    drawing = svg_of(canvas)
    assert drawing.find(f".//{SVG}image") is None

    clipped = drawing.findall(f".//{SVG}g[@clip-path]//{SVG}path")
    red = [path for path in clipped if re.fullmatch(r"M-\d{4}\S+ L\d{4}\S+ ?", path.get("d"))]
    (row,) = {float(number) for number in re.findall(r",(\S+)", red[0].get("d"))}
    expected = canvas.box.mapViewToScene(QPointF(EAST, NORTH + 3)).y()
    assert row == pytest.approx(expected, abs=0.1)


def test_a_drawing_asks_that_class_images_are_not_smoothed(canvas):
    corners = [(EAST, NORTH), (EAST + 5, NORTH), (EAST, NORTH + 5)]
    canvas.add(TableImage()).set_pixels(np.eye(2, dtype=np.uint8), map_table("grey"), corners)
    (image,) = svg_of(canvas).iter(f"{SVG}image")
    assert image.get("image-rendering") == "optimizeSpeed"
