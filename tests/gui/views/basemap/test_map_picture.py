"""The base map's pixels, on a survey that is turned from north."""

import numpy as np
import pyqtgraph as pg
import pytest

import driver
import marked_field as field
from cubes import SHAPE, lmr_field, map_position, write_horizon
from lithocube.gui.exports.figures import figure_of
from lithocube.gui.plotting.colors import ACCENT
from marked_field import CROSSLINES, INLINES, TIMES
from pixels import Picture, matches, thickness_color

SLICE_COLOR = "#e8590c"
WELL_HEAD = map_position(field.WELL_INLINE, field.WELL_CROSSLINE)


@pytest.fixture
def base_map(qtbot, window, tmp_path):
    field.open_field(qtbot, window, tmp_path, well=True)
    window.session.set_part("section", inline=INLINES[1], crossline=CROSSLINES[5])
    driver.settle(qtbot, window)
    window.base_map.settle()
    return window.base_map


def show_thickness(qtbot, window, folder, net_samples):
    """Map class 1, which fills the first `net_samples[inline, crossline]` of each trace."""
    codes = np.where(np.arange(TIMES.size) < net_samples[:, :, None], 1, 2)
    field.open_field(qtbot, window, folder, codes=codes)
    window.session.set_part("section", orientation="z")  # So that no section crosses the map.
    window.session.set_part("leads", codes=(1,))
    window.leads.buttons["Map"].click()
    driver.settle(qtbot, window)


def test_a_well_is_a_dot_at_its_head(base_map):
    picture = Picture(base_map)
    assert matches(picture.around(WELL_HEAD, 1), base_map.ink).all()


def test_north_is_up_and_a_metre_is_as_long_each_way(base_map):
    x, y = WELL_HEAD
    picture = Picture(base_map)
    row, column = picture.locate((x, y))
    north_east_row, north_east_column = picture.locate((x + 20, y + 20))
    assert north_east_column - column > 10
    assert row - north_east_row == pytest.approx(north_east_column - column, abs=1)


def test_the_section_is_a_line_along_its_traces(qtbot, window, base_map):
    on_the_inline = map_position(INLINES[1], CROSSLINES[1])
    on_the_crossline = map_position(INLINES[2], CROSSLINES[5])
    picture = Picture(base_map)
    assert picture.shows(SLICE_COLOR, on_the_inline, reach=1)
    assert not picture.shows(SLICE_COLOR, on_the_crossline, reach=2)

    driver.choose(window.section.orientation, "Crossline")
    driver.settle(qtbot, window)
    picture = Picture(base_map)
    assert picture.shows(SLICE_COLOR, on_the_crossline, reach=1)
    assert not picture.shows(SLICE_COLOR, on_the_inline, reach=2)


def test_the_survey_is_tinted_out_to_the_edges_of_its_bins(base_map):
    picture = Picture(base_map)
    inside = map_position(INLINES[0] - 0.6, CROSSLINES[3])
    outside = map_position(INLINES[0] - 1.4, CROSSLINES[3])
    assert not picture.shows(base_map.paper, inside, tolerance=0)
    assert picture.shows(base_map.paper, outside, tolerance=0)


def test_a_ring_marks_the_trace_that_is_hovered_on_the_section(window, base_map):
    driver.move(window.section.plot, (CROSSLINES[5], TIMES[3]))
    picture = Picture(base_map)
    ring = matches(picture.around(map_position(INLINES[1], CROSSLINES[5]), 8), ACCENT)
    assert ring.sum() == picture.count(ACCENT) > 0


def test_each_bin_of_the_thickness_map_has_the_colour_of_its_own_trace(qtbot, window, tmp_path):
    inline, crossline = np.indices((INLINES.size, CROSSLINES.size))
    net_samples = (inline + 3 * crossline) % 8
    show_thickness(qtbot, window, tmp_path, net_samples)
    with figure_of(window.base_map) as figure:
        picture = Picture(window.base_map, figure.image(), scale=2)
        for (row, column), net in np.ndenumerate(net_samples):
            color = thickness_color(net / net_samples.max(), "white")
            assert picture.shows(color, map_position(INLINES[row], CROSSLINES[column]))


def test_a_hidden_thickness_map_leaves_no_colour_behind(qtbot, window, tmp_path):
    show_thickness(qtbot, window, tmp_path, np.full((INLINES.size, CROSSLINES.size), 3))
    thickest = pg.colormap.get("viridis").map(1.0, mode="qcolor")
    assert Picture(window.base_map).shows(thickest, map_position(INLINES[2], CROSSLINES[3]))
    window.feed.show_map(None)
    assert Picture(window.base_map).count(thickest) == 0


def test_the_contoured_horizon_is_chosen_in_the_panel(qtbot, window, tmp_path):
    rows, columns = np.indices(SHAPE[:2])
    write_horizon(tmp_path / "top.txt", 1020.5 + 3 * rows)
    write_horizon(tmp_path / "base.txt", 1090.5 + 5 * columns)
    path, _, _ = lmr_field(tmp_path, horizons=[{"path": "top.txt"}, {"path": "base.txt"}])
    window.document.open(path)
    window.session.set_view(workspace="maps")
    driver.settle(qtbot, window)
    point = map_position(104, 23)
    for choice, reading in (
        ("Contours: top", [1026.5]),
        ("Contours: base", [1105.5]),
        ("No contours", []),
    ):
        driver.choose(window.leads.contours, choice)
        window.base_map.settle()
        driver.move(window.base_map, point)
        hover = window.session.hover
        assert [hover.value(name) for name in hover.names] == reading
