"""Contours, outlines, the scale bar and names, on a map that is given its scene directly."""

import dataclasses
import gc

import numpy as np
import pytest

from lithocube.gui.plotting.colors import ACCENT
from lithocube.gui.state.seismic_feed import ShownMap
from lithocube.gui.views.basemap.map_plot import MapPlot
from lithocube.gui.views.basemap.names import HaloTags
from lithocube.gui.views.basemap.scene import MapScene, Surface
from lithocube.gui.views.basemap.shapes import MappedWell
from lithocube.gui.views.basemap.thickness import NO_DATA_COLOR
from lithocube.rockphysics.unit_system import FEET, METRIC
from lithocube.survey.grid import Axis, Grid
from lithocube.workflows.maps.bodies import Bodies, Body
from lithocube.workflows.maps.thickness import Measure, NetMap
from pixels import Picture, matches

AFFINE = np.array([(5e5, 6e6), (-30, 40), (80, 60)], np.float64)
GRID = Grid(Axis(100, 2, 30), Axis(20, 1, 40), Axis(1000, 4, 50), "depth", AFFINE)
ROWS, COLUMNS = np.indices(GRID.shape)
SLOPE = Surface("Top", GRID, 1003 + 4.0 * COLUMNS)
BLOCK = (ROWS >= 10) & (ROWS < 20) & (COLUMNS >= 5) & (COLUMNS < 15)
GROSS = np.where((ROWS < 5) & (COLUMNS > 30), 0, 50).astype(np.int32)
NET = NetMap(GRID, Measure.of(GRID, None), "Pay", 5 * BLOCK.astype(np.int32), GROSS)


def at(row, column):
    return np.array(GRID.to_map(100 + 2 * row, 20 + column))


@pytest.fixture
def plot(qtbot):
    made = MapPlot()
    qtbot.addWidget(made)
    made.resize(850, 700)
    yield made
    gc.collect()


@pytest.fixture
def labels(monkeypatch):
    """Each label that is painted: its text, and its box in pixels."""
    painted = []
    draw = HaloTags._draw

    def record(tags, text, color, box, to_place):
        painted.append((text, to_place.mapRect(box)))
        draw(tags, text, color, box, to_place)

    monkeypatch.setattr(HaloTags, "_draw", record)
    return painted


def is_inked(picture, point, reach=1):
    return picture.around(point, reach).max(axis=-1).min() < 200


@pytest.mark.parametrize(("units", "metres"), [(METRIC, 1), (FEET, 0.3048)])
def test_contours_and_their_labels_lie_at_their_depths(plot, labels, units, metres):
    plot.show_scene(MapScene(GRID, contoured=SLOPE, units=units))
    plot.settle()
    labels.clear()
    plot.memo.forget(("layer", "labels"))
    picture = Picture(plot)
    depths = [(float(text) * metres, box) for text, box in labels if text.isdigit()]
    assert len(depths) >= 8
    for depth, box in depths:
        _, crossline = GRID.to_lines(*plot.to_values(box.center()))
        assert 1003 + 4 * (crossline - 20) == pytest.approx(depth, abs=0.01)
    interval = np.diff(sorted({depth for depth, _ in depths})).min()
    column = (depths[0][0] - 1003) / 4
    assert np.mean([is_inked(picture, at(row, column)) for row in range(1, 29)]) > 0.7
    between = column + interval / 8 * (1 if column < 20 else -1)
    assert np.mean([is_inked(picture, at(row, between)) for row in range(1, 29)]) < 0.3


def test_zero_is_clear_no_data_is_grey_and_bodies_are_outlined(plot):
    plot.show_scene(MapScene(GRID, shown=ShownMap(NET, ratio=False)))
    picture = Picture(plot)
    assert picture.shows(plot.paper, at(25, 25), tolerance=0)
    assert picture.shows(NO_DATA_COLOR, at(2, 35))
    for edge in (at(9.5, 10), at(19.5, 10), at(15, 4.5), at(15, 14.5)):
        assert is_inked(picture, edge)
    assert not is_inked(picture, at(15, 10), reach=20)

    half = np.flatnonzero(BLOCK & (ROWS < 15)).astype(np.int32)
    bodies = Bodies([Body(1, 1, 1000, 1, 124, 30, 1000)], 1, [half], NET)
    plot.show_scene(MapScene(GRID, shown=ShownMap(NET, False, bodies, picked=0)))
    picture = Picture(plot)
    assert picture.shows(ACCENT, at(14.5, 7), reach=1)
    assert not picture.shows(ACCENT, at(19.5, 7), reach=3)


@pytest.mark.parametrize(("units", "metres"), [(METRIC, 1000), (FEET, 1609.344)])
def test_the_scale_bar_is_true_and_needs_coordinates_as_north_does(plot, units, metres):
    def corners():
        picture = Picture(plot)
        area = plot.area.toAlignedRect().adjusted(2, 2, -2, -2)
        inked = matches(picture.pixels, plot.ink, tolerance=60)
        bar = inked[area.bottom() - 7 : area.bottom(), area.left() : area.center().x()]
        arrow = inked[area.top() : area.top() + 35, area.right() - 20 : area.right()]
        return bar.sum(axis=1).max(), arrow.sum()

    plot.show_scene(MapScene(GRID, units=units))
    bar, arrow = corners()
    pixels_per_metre = 1 / plot.box.viewPixelSize()[0]
    assert bar == pytest.approx(metres * pixels_per_metre, abs=3)
    assert arrow > 30
    plot.show_scene(MapScene(dataclasses.replace(GRID, affine=None)))
    assert corners() == (0, 0)


def test_on_a_small_map_names_are_whole_and_keep_off_the_rock(plot, labels):
    heads = {"Edge": at(0, 39), "Beside": at(15, 3), "A long name of a field, well 17": at(29, 0)}
    wells = tuple(MappedWell(name, np.array([head, head])) for name, head in heads.items())
    plot.resize(250, 200)
    plot.show_scene(MapScene(GRID, wells, ShownMap(NET, ratio=False)))
    plot.settle()
    boxes = dict(labels)
    assert plot.area.width() > 230
    assert len(boxes) == 3
    assert any(name.endswith("17") for name in boxes)
    assert all(plot.area.contains(box) for box in boxes.values())
    assert not boxes["Beside"].contains(*plot.to_pixels(at(15, 8)))
