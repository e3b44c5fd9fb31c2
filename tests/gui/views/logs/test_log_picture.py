"""The log view's pixels, at known depths."""

import numpy as np
import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest

import driver
import marked_field as field
from lithocube.base.values import replace
from lithocube.gui.exports.figures import figure_of
from lithocube.gui.plotting.colors import ACCENT
from lithocube.project.edits import change_wells
from lithocube.survey.placement import Top
from pixels import Picture, blend, matches

COLUMNS = ("Class", "Label", "Seismic")
COLUMN_PIXELS = 17
CURVE_COLOR = "#1b4f8a"
THIN_LINE = 130  # A line one pixel wide may be shared between two pixels.


@pytest.fixture
def plot(qtbot, window, tmp_path):
    """The marked well, with its gamma ray in the first of two tracks."""
    field.open_field(qtbot, window, tmp_path, well=True)
    window.session.set_part("logs", tracks=(("gr",), ("rho",)))
    window.logs.plot.settle()
    return window.logs.plot


def column_x(plot, title):
    columns_to_the_right = len(COLUMNS) - 1 - COLUMNS.index(title)
    return 1 - (columns_to_the_right + 0.5) * COLUMN_PIXELS / plot.box.width()


def first_track_x(plot, share):
    tracks_end = 1 - len(COLUMNS) * COLUMN_PIXELS / plot.box.width()
    return share * tracks_end / 2


def just_inside(bed):
    top, base = bed
    return top + 0.4, base - 0.5


def test_the_class_column_shows_each_bed_at_its_depth(plot):
    picture = Picture(plot)
    for code, bed in field.BEDS.items():
        for depth in just_inside(bed):
            assert picture.shows(field.COLORS[code], (column_x(plot, "Class"), depth)), depth


def test_depth_increases_downwards(plot):
    picture = Picture(plot)
    shallow_row, _ = picture.locate((0.5, 1001))
    deep_row, _ = picture.locate((0.5, 1027))
    assert shallow_row < deep_row


def test_the_label_column_shows_the_labels_and_not_the_classes(plot):
    picture = Picture(plot)
    for code, bed in field.BEDS.items():
        color = field.COLORS[field.LABEL_OF_CLASS[code]]
        for depth in just_inside(bed):
            assert picture.shows(color, (column_x(plot, "Label"), depth)), depth


def test_the_seismic_column_shows_the_classes_of_the_trace_at_the_well(plot):
    inline = list(field.INLINES).index(field.WELL_INLINE)
    crossline = list(field.CROSSLINES).index(field.WELL_CROSSLINE)
    picture = Picture(plot)
    for sample in range(1, field.TIMES.size - 1):
        color = field.COLORS[field.CODES[inline, crossline, sample]]
        assert picture.shows(color, (column_x(plot, "Seismic"), field.TIMES[sample])), sample


def test_zoomed_out_the_column_ends_where_the_well_does(plot):
    plot.session.set_part("logs", depths=(990, 1060))
    picture = Picture(plot)
    x = column_x(plot, "Class")
    assert picture.shows(plot.paper, (x, 998))
    assert picture.shows(field.COLORS[2], (x, 1006))
    assert picture.shows(field.COLORS[4], (x, 1027))
    assert picture.shows(plot.paper, (x, 1030))


def test_an_exported_picture_has_the_same_column(plot):
    with figure_of(plot) as figure:
        picture = Picture(plot, figure.image(), scale=2)
        for code, bed in field.BEDS.items():
            assert picture.shows(field.COLORS[code], (column_x(plot, "Class"), np.mean(bed)))


def test_a_curve_lies_on_the_scale_that_its_header_gives(plot):
    low, high = plot.strips[0].tracks[0].scale[:2]
    assert (low, high) == (20, 130)
    clean = first_track_x(plot, (30 - low) / (high - low))
    shaly = first_track_x(plot, (120 - low) / (high - low))
    above = field.GR_STEP - 5
    below = field.GR_STEP + 5
    picture = Picture(plot)
    assert picture.shows(CURVE_COLOR, (clean, above), reach=1, tolerance=THIN_LINE)
    assert picture.shows(CURVE_COLOR, (shaly, below), reach=1, tolerance=THIN_LINE)
    assert matches(picture.around((clean, below), 3), plot.paper).all()
    assert matches(picture.around((shaly, above), 3), plot.paper).all()


def test_the_curves_follow_a_zoom(plot):
    Picture(plot)
    plot.session.set_part("logs", depths=(field.GR_STEP + 1, 1028))
    picture = Picture(plot)
    clean = first_track_x(plot, (30 - 20) / 110)
    assert matches(picture.around((clean, field.GR_STEP + 3), 3), plot.paper).all()


def test_a_top_is_a_dashed_line_at_its_depth(qtbot, window, plot):
    def add_top(well):
        return replace(well, placement=replace(well.placement, tops=(Top("T", 1020),)))

    window.session.edit("Edit", lambda project: change_wells(project, ["W"], add_top))
    driver.settle(qtbot, window)
    picture = Picture(plot)
    x = first_track_x(plot, 0.5)
    assert not matches(picture.around((x, 1020), 3), plot.paper).all()
    assert matches(picture.around((x, 1022), 3), plot.paper).all()


def test_a_dragged_interval_is_tinted_until_escape(plot):
    x = first_track_x(plot, 0.5)
    driver.drag(plot, (x, 1015), (x, 1020))
    picture = Picture(plot)
    assert picture.shows(blend(ACCENT, 0.12, plot.paper), (x, 1017), tolerance=3)
    assert picture.shows(plot.paper, (x, 1013), tolerance=0)
    assert picture.shows(plot.paper, (x, 1022), tolerance=0)
    QTest.keyClick(plot, Qt.Key.Key_Escape)
    assert Picture(plot).shows(plot.paper, (x, 1017), tolerance=0)


def test_a_confusion_cell_tints_its_own_samples(plot):
    plot.session.select(confusion=(field.LABEL_OF_CLASS[2], 2))
    picture = Picture(plot)
    x = first_track_x(plot, 0.5)
    assert picture.shows(blend(ACCENT, 0.35, plot.paper), (x, np.mean(field.BEDS[2])))
    assert picture.shows(plot.paper, (x, np.mean(field.BEDS[4])))


def test_the_hovered_depth_has_a_line_but_not_in_an_export(plot):
    driver.move(plot, (0.2, 1020))
    x = first_track_x(plot, 0.5)
    assert Picture(plot).shows(ACCENT, (x, 1020), reach=2)
    with figure_of(plot) as figure:
        assert Picture(plot, figure.image(), scale=2).count(ACCENT) == 0
