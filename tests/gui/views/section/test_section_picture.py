"""The section's pixels, at every sample of a tiny cube and in every orientation."""

import numpy as np
import pyqtgraph as pg
import pytest

import driver
import lithocube
import marked_field as field
from lithocube.base.values import replace
from lithocube.formats.segy.volume import VolumeFile
from lithocube.gui.exports.figures import figure_of
from lithocube.gui.plotting.colors import ACCENT
from marked_field import CODES, COLORS, CROSSLINES, INLINES, TIMES
from pixels import Picture, blend, matches

ON_HORIZON = np.take_along_axis(CODES, field.HORIZON_SAMPLES[:, :, None], axis=2)[:, :, 0]
# For each orientation: the view's settings, the samples' x and y, and their codes as [x, y].
SLICES = {
    "inline": ({"inline": 102}, CROSSLINES, TIMES, CODES[1]),
    "crossline": ({"crossline": 24}, INLINES, TIMES, CODES[:, 4]),
    "z": ({"z": 1008}, CROSSLINES, INLINES, CODES[:, :, 2].T),
    "horizon": ({"horizon": "H"}, CROSSLINES, INLINES, ON_HORIZON.T),
}
HORIZON_COLOR = "#00c8ff"


@pytest.fixture
def section(qtbot, window, tmp_path):
    """A function that opens the field, slices it, and gives the plot."""

    def show(orientation, well=False, horizon=False, **settings):
        field.open_field(qtbot, window, tmp_path, well, horizon or orientation == "horizon")
        position = SLICES[orientation][0]
        window.session.set_part("section", orientation=orientation, **(position | settings))
        driver.settle(qtbot, window)
        window.section.plot.settle()
        return window.section.plot

    return show


def wrong_samples(picture, orientation, color_of_code):
    """The points, near two opposite corners of each sample, that lack its code's colour."""
    _, xs, ys, codes = SLICES[orientation]
    to_corner = 0.35 * np.array([xs[1] - xs[0], ys[1] - ys[0]])
    wrong = []
    for (column, row), code in np.ndenumerate(codes):
        centre = np.array([xs[column], ys[row]])
        for point in (centre - to_corner, centre + to_corner):
            if not picture.shows(color_of_code[code], point):
                wrong.append(point)
    return wrong


def viridis_by_code():
    """λρ runs from 10 in class 1 to 50 in class 5."""
    color_map = pg.colormap.get("viridis")
    return {code: color_map.map((code - 1) / 4, mode="qcolor") for code in COLORS}


@pytest.mark.parametrize("orientation", SLICES)
def test_each_sample_has_its_class_colour_over_its_value(section, orientation):
    plot = section(orientation, color_map="viridis")
    assert wrong_samples(Picture(plot), orientation, COLORS) == []

    shades = viridis_by_code()
    plot.session.set_part("section", opacity=0.0)
    assert wrong_samples(Picture(plot), orientation, shades) == []

    plot.session.set_part("section", opacity=0.6)
    mixed = {code: blend(COLORS[code], 0.6, shades[code]) for code in COLORS}
    assert wrong_samples(Picture(plot), orientation, mixed) == []


@pytest.mark.parametrize(("orientation", "y_runs_down"), [("inline", True), ("z", False)])
def test_time_runs_down_and_inlines_run_up(section, orientation, y_runs_down):
    picture = Picture(section(orientation))
    _, xs, ys, _ = SLICES[orientation]
    first_row, first_column = picture.locate((xs[0], ys[0]))
    last_row, last_column = picture.locate((xs[-1], ys[-1]))
    assert first_column < last_column
    assert (first_row < last_row) == y_runs_down


def test_zoomed_out_the_samples_keep_their_places_with_paper_around(section):
    plot = section("inline", window=((15, 28), (990, 1040)))
    picture = Picture(plot)
    assert wrong_samples(picture, "inline", COLORS) == []
    for point in ((19, 1010), (27, 1010), (23, 996), (23, 1033)):
        assert picture.shows(plot.paper, point)


def test_the_next_slice_replaces_the_picture(qtbot, window, section):
    plot = section("inline", inline=INLINES[0], color_map="viridis", opacity=0.0)
    plot.stepped.emit(1)
    driver.settle(qtbot, window)
    assert wrong_samples(Picture(plot), "inline", viridis_by_code()) == []


def test_an_exported_picture_has_no_colour_between_two_classes(section):
    plot = section("inline")
    with figure_of(plot) as figure:
        picture = Picture(plot, figure.image(), scale=2)
        top, left = picture.locate((CROSSLINES[0], TIMES[1]))  # Below the caption.
        bottom, right = picture.locate((CROSSLINES[-1], TIMES[-1]))
    inside = picture.pixels[top:bottom, left:right]
    of_a_class = [matches(inside, color, tolerance=0) for color in COLORS.values()]
    assert np.any(of_a_class, axis=0).all()


def test_a_stored_class_cube_has_the_legends_colours_and_no_bar(qtbot, window, section, tmp_path):
    plot = section("inline", color_map="viridis", opacity=0.0)
    session = window.session
    lithocube.classify_volume(session.snapshot(), tmp_path / "stored.sgy")
    stored = VolumeFile(str(tmp_path / "stored.sgy"), attribute="stored")
    session.edit("Add", lambda project: replace(project, volumes=(*project.volumes, stored)))
    session.set_part("section", attribute="stored", window=((19.5, 26.5), (985, 1030)))
    driver.settle(qtbot, window)
    picture = Picture(plot)
    assert wrong_samples(picture, "inline", COLORS) == []
    assert picture.count(viridis_by_code()[3]) == 0


def test_the_colour_bar_rises_from_the_lowest_value_to_the_highest(section):
    plot = section("inline", color_map="viridis")
    picture = Picture(plot)
    bar = picture.pixels[:, round(plot.area.right()) + 13]
    shades = viridis_by_code()
    lowest_row = np.flatnonzero(matches(bar, shades[1])).mean()
    highest_row = np.flatnonzero(matches(bar, shades[5])).mean()
    assert lowest_row - highest_row > 0.8 * plot.area.height()
    (color_bar,) = (item for item in plot.scene().items() if isinstance(item, pg.ColorBarItem))
    assert color_bar.levels() == (10, 50)


@pytest.mark.parametrize("orientation", ["inline", "crossline"])
def test_a_posted_well_shows_its_beds(section, orientation):
    lines = {"inline": field.WELL_INLINE, "crossline": field.WELL_CROSSLINE}
    picture = Picture(section(orientation, well=True, opacity=0.0, **lines))
    x = field.WELL_CROSSLINE if orientation == "inline" else field.WELL_INLINE
    for code, bed in field.BEDS.items():
        assert picture.shows(COLORS[code], (x, np.mean(bed)))


def test_a_well_far_from_the_section_is_not_posted(section):
    picture = Picture(section("inline", well=True, opacity=0.0, inline=INLINES[0]))
    assert picture.count(COLORS[4]) == 0


def test_on_a_time_slice_a_well_is_a_disc_of_the_class_that_it_has_there(section):
    picture = Picture(section("z", well=True, opacity=0.0, z=1012))
    assert picture.shows(COLORS[3], (field.WELL_CROSSLINE, field.WELL_INLINE))


@pytest.mark.parametrize(
    ("orientation", "samples"),
    [("inline", field.HORIZON_SAMPLES[1]), ("crossline", field.HORIZON_SAMPLES[:, 4])],
)
def test_a_horizon_passes_through_its_picks(section, orientation, samples):
    picture = Picture(section(orientation, horizon=True, opacity=0.0))
    xs = SLICES[orientation][1]
    for x, sample in zip(xs[1:], samples[1:], strict=True):
        assert picture.shows(HORIZON_COLOR, (x, TIMES[sample]), reach=2, tolerance=80)


def test_a_box_on_a_time_slice_is_drawn_where_it_was_dragged(window, section):
    plot = section("z", opacity=0.0)
    driver.drag(plot, (24.5, 107), (21.5, 103))
    inlines, crosslines = window.feed.box
    assert inlines == pytest.approx((103, 107), abs=0.1)
    assert crosslines == pytest.approx((21.5, 24.5), abs=0.1)
    picture = Picture(plot)
    for on_a_side in ((21.5, 105), (24.5, 105), (23, 103), (23, 107)):
        assert picture.shows(ACCENT, on_a_side, reach=2, tolerance=60)


def test_the_pan_tool_moves_the_picture(window, section):
    plot = section("inline")
    driver.pick_tool(window, "pan")
    driver.drag(plot, (21, 1012), (23, 1012))
    assert window.feed.box is None
    assert window.session.view.section.window[0][0] < CROSSLINES[0] - 1
    assert Picture(plot).shows(COLORS[CODES[1, 1, 3]], (CROSSLINES[1], TIMES[3]))
