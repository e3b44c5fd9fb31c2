import numpy as np
import pytest
import shapely

import cubes
import lithocube
from lithocube.base.errors import LithocubeError
from lithocube.workflows.browsing.well_lines import line_through
from lithocube.workflows.loading.inputs import load_inputs

PLATFORM = cubes.map_position(130, 50)
RADIUS = 200  # Of the quarter circle that each deviated well makes on the map.
TURN = np.linspace(0, np.pi / 2, 40)
ARC = RADIUS * np.column_stack([np.sin(TURN), 1 - np.cos(TURN)])


def deviated(side):
    md = np.linspace(0, 1000, TURN.size)
    track = np.column_stack([md, side * ARC, 0.9 * md])
    return {"x": PLATFORM[0], "y": PLATFORM[1], "track": track.tolist()}


@pytest.fixture(scope="module")
def line_of(tmp_path_factory):
    folder = tmp_path_factory.mktemp("well lines")
    cubes.write_cube(folder / "ip.sgy", np.full((30, 60, 2), 6.0))
    (folder / "w.csv").write_text("DEPTH (m),VP (m/s)\n900,2500\n950,2600\n1000,2700\n")
    x, y = cubes.map_position(102, 22)
    placements = {
        "East": deviated(1),
        "West": deviated(-1),
        "Corner": {"x": x, "y": y},
        "Pinned": {"trace": [130, 30]},
        "Far": {"x": 1000, "y": 1000},
    }
    wells = [{"path": "w.csv", "name": name, "placement": placements[name]} for name in placements]
    path = cubes.write_project(folder, ["ip"], wells=wells)
    inputs = load_inputs(lithocube.load_project(path))

    def make(*names):
        wells = [inputs.well(name) for name in names]
        return shapely.LineString(line_through("L", wells, inputs.seismic.grid).points)

    return make


def test_it_follows_a_deviated_path_and_goes_on_beyond_both_ends(line_of):
    line = line_of("East")
    path = shapely.points(PLATFORM + ARC)
    assert shapely.distance(line, path).max() < 12.5 / 3
    along = shapely.line_locate_point(line, path)
    assert np.all(np.diff(along) > 0)
    assert (along[0], line.length - along[-1]) == pytest.approx((125, 125), abs=1)


def test_two_wells_from_one_platform_make_one_line_that_does_not_double_back(line_of):
    line = line_of("West", "East")
    assert line.is_simple
    assert line.length == pytest.approx(np.pi * RADIUS + 250, rel=0.02)
    toes = shapely.points([PLATFORM - ARC[-1], PLATFORM + ARC[-1]])
    west, east = shapely.line_locate_point(line, toes)
    assert west < east


def test_it_passes_vertical_and_pinned_wells_in_order_and_stays_in_the_survey(line_of):
    line = line_of("Corner", "Pinned")
    wells = shapely.points([cubes.map_position(102, 22), cubes.map_position(130, 30)])
    assert shapely.distance(line, wells).max() < 0.1
    corner, pinned = shapely.line_locate_point(line, wells)
    assert 0 < corner < 40 < pinned


@pytest.mark.parametrize(
    ("names", "cause"),
    [((), "No well"), (("Corner",), "one point"), (("East", "Far"), "Far has no position within")],
)
def test_wells_that_make_no_line_are_refused(line_of, names, cause):
    with pytest.raises(LithocubeError, match=cause):
        line_of(*names)
