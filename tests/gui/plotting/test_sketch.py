"""The pixels of the small plots in dialogs."""

import numpy as np
import pytest

from lithocube.gui.plotting.sketch import Series, Sketch, histogram
from pixels import Picture, blend

RED = "#ff0000"
X = np.array([0.0, 1, 2, 3, 4])
Y = np.array([10.0, 40, np.nan, 20, 20])


@pytest.fixture
def sketch(qtbot):
    made = Sketch(down=True)
    qtbot.addWidget(made)
    made.resize(400, 300)
    return made


def test_dots_lie_at_their_values(sketch):
    sketch.show_series("x", "y", Series(X, Y, RED, "dots"))
    picture = Picture(sketch)
    assert picture.shows(RED, (1, 40))
    assert picture.shows(RED, (3, 20))
    assert not picture.shows(RED, (3.5, 20), reach=3)


def test_a_line_joins_its_points_and_breaks_at_a_gap(sketch):
    sketch.show_series("x", "y", Series(X, Y, RED))
    picture = Picture(sketch)
    assert picture.shows(RED, (0.5, 25), reach=1, tolerance=60)
    assert picture.shows(RED, (3.5, 20), reach=1, tolerance=60)
    assert not picture.shows(RED, (2, 30), reach=5, tolerance=200)


def test_a_histograms_bars_are_as_tall_as_their_percentages(sketch):
    values = np.array([10.5, 10.5, 10.5, 40.5])
    sketch.show_series("x", "%", histogram(values, RED, limits=(0, 60)))
    picture = Picture(sketch)
    bar = blend(RED, 0.6, sketch.paper)
    assert picture.shows(bar, (10.5, 73))
    assert picture.shows(bar, (40.5, 23))
    for clear in ((10.5, 77), (40.5, 27), (11.5, 10)):
        assert picture.shows(sketch.paper, clear)


def test_traces_stand_side_by_side_with_the_first_sample_at_the_top(sketch):
    traces = np.zeros((3, 5))
    traces[2, 1] = 1  # High values are dark.
    sketch.show_traces("Trace", "Time", traces, ((0, 3), (100, 105)))
    picture = Picture(sketch)
    for (trace, sample), value in np.ndenumerate(traces):
        brightness = max(picture.color_at((trace + 0.5, 100.5 + sample)))
        assert (brightness < 128) == (value == 1)
    assert picture.locate((1, 101)) < picture.locate((1, 104))


def test_new_series_replace_the_old_ones(sketch):
    sketch.show_series("x", "y", Series(X, Y, RED, "dots"))
    assert Picture(sketch).count(RED) > 0
    sketch.show_series("x", "y", Series(X, 50 - Y, "#0000ff", "dots"))
    assert Picture(sketch).count(RED) == 0
    sketch.show_series("x", "y")
    assert sketch.empty_hint()


def test_series_with_no_values_show_empty_axes(sketch):
    nothing = np.full(3, np.nan)
    series = [Series(nothing, nothing, RED, style) for style in ("line", "dots")]
    sketch.show_series("x", "y", *series)
    assert Picture(sketch).count(RED) == 0


def test_northings_are_written_in_full(sketch):
    northings = [6_781_200.0, 6_781_250.0]
    for side in ("left", "bottom"):
        sketch.axis(side).setRange(*northings)
        assert sketch.axis(side).tickStrings(northings, 1.0, 50.0) == ["6781200", "6781250"]


def test_a_logarithmic_axis_in_feet_has_its_ticks_at_round_feet(sketch):
    sketch.set_axis_scales(left=1 / 0.3048)
    axis = sketch.axis("left")
    axis.setLogMode(True)
    ticks = [tick for _, level in axis.tickValues(3.0, 3.3, 300) for tick in level]
    assert 10 ** np.array(ticks) == pytest.approx(0.3048 * np.array([4000, 5000, 6000]))
