"""Lines, single traces, holes and depth cubes show in every orientation."""

import numpy as np
import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest

import driver
from lithocube.formats.segy.volume import VolumeFile
from lithocube.gui.exports.figures import figure_of
from lithocube.project.model import Project, WellEntry
from lithocube.project.section_lines import SectionLine
from lithocube.project.view import CrossplotView, View
from lithocube.schemes.grid.scheme import GridAxis, GridScheme
from lithocube.survey.placement import Placement, TimeDepth

VOLUMES = [
    "volve/segysak/volve10r12-full-twt-arb.sgy",
    "volve/segysak/volve10-migvel-depth-sub3d.sgy",
    "poseidon/boreas1/Boreas1_seismic_alongwell_0_0.sgy",
    "xtgeo/cube_w_deadtraces.segy",
    "xtgeo/ex1_missing_traces_75x71x26.segy",
    "formats/segyio/small.sgy",
    "formats/segyio/multi-text.sgy",
]


def project_on(data, volume):
    """With a well inside the Volve survey, and a scheme that any one attribute suits."""
    times = TimeDepth(((0, 0), (3000, 2600)))
    place = Placement(435050.0, 6478566.0, 55.0, time_depth=times)
    return Project(
        wells=(WellEntry(str(data / "qsi/las/well_2.las"), placement=place),),
        volumes=(VolumeFile(str(data / volume), attribute="a"),),
        schemes=(GridScheme("Grid", GridAxis("a", -1, 1), GridAxis("a", 0, 4000)),),
        view=View((CrossplotView("a", "a", density="volume", histograms=True),), feet=True),
    )


def hover_drag_and_paint(view):
    centre = np.mean(view.limits, axis=1)
    spans = np.ptp(view.limits, axis=1)
    driver.move(view, centre)
    driver.drag(view, centre, centre + spans / 5)
    view.grab()


@pytest.mark.parametrize("name", VOLUMES)
def test_every_view_works_on_it(qtbot, window, data, name):
    window.session.open(project_on(data, name))
    chooser = window.section.orientation
    for number, orientation in enumerate(("inline", "crossline", "z")):
        driver.settle(qtbot, window)
        driver.choose(chooser, chooser.itemText(number))
        QTest.keyClick(window.section.plot, Qt.Key.Key_Right)
        driver.settle(qtbot, window)
        assert window.feed.slice.request.orientation == orientation
        assert window.feed.problem == ""
        for view in window.views().values():
            hover_drag_and_paint(view)

    grid = window.feed.grid
    corners = np.column_stack(grid.to_map(*grid.lines_of(np.array([0, grid.cell_count - 1]))))
    if min(grid.shape) > 1:
        points = tuple(map(tuple, corners.tolist()))
        window.feed.lines.add(SectionLine("Diagonal", points, not grid.has_coordinates))
        window.session.set_part("section", style="wiggles", log="gr")
        driver.settle(qtbot, window)
        assert window.feed.slice.cells[0] == 0
        assert np.all(window.feed.slice.cells >= 0)
        hover_drag_and_paint(window.section.plot)

    window.session.set_part("leads", codes=(0, 90))
    window.leads.buttons["Map"].click()
    driver.settle(qtbot, window)
    assert window.feed.map.net.net.shape == window.feed.grid.shape
    with figure_of(window.base_map) as figure:
        assert figure.image().width() > 1000
