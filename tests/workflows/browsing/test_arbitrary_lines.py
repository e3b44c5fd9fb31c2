"""Arbitrary lines, and volumes under a slice, against segyio's reading and shapely's geometry."""

import numpy as np
import pytest
import shapely
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from segyio import TraceField

import cubes
import lithocube
from lithocube.base.errors import LithocubeError
from lithocube.base.progress import SILENT
from lithocube.project.section_lines import SectionLine
from lithocube.workflows.browsing.course import MOST_COLUMNS
from lithocube.workflows.browsing.reader import SliceReader
from lithocube.workflows.browsing.readout import read_at
from lithocube.workflows.browsing.slices import SliceRequest, Source
from lithocube.workflows.loading.inputs import load_inputs

LMR = ("lambda_rho", "mu_rho")
MISSING_CELL = 9
TOP = 1030 + 3.0 * np.add.outer(np.arange(6), np.arange(7))
TOP[4, 1] = np.nan
# Stacks whose values say where they lie: their inlines, crosslines, first time and interval.
STACKS = {
    "finer": (np.arange(96, 114), np.arange(18, 30), 980, 2),
    "coarser": (np.arange(100, 112, 4), np.arange(20, 27, 2), 1016, 8),
}


def other_numbering(trace):
    """The finer stack's traces, as another survey would number them."""
    row, column = divmod(trace, STACKS["finer"][1].size)
    return {TraceField.INLINE_3D: 500 + column, TraceField.CROSSLINE_3D: 900 - row}


def write_stack(path, inlines, crosslines, start, interval, header=None):
    times = start + interval * np.arange(120 // interval)
    values = 1e5 * (inlines[:, None, None] - 90) + 2e3 * (crosslines[:, None] - 10) + times
    lines = {"inlines": inlines, "crosslines": crosslines}
    cubes.write_cube(path, values, start=start, interval=1000 * interval, header=header, **lines)


def decoded(value):
    """The inline, crossline and time of a stack's sample."""
    inline, rest = divmod(value, 1e5)
    crossline, time = divmod(rest, 2e3)
    return inline + 90, crossline + 10, time


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """With a missing trace, a dead one, and a rule for a zone whose horizon has a hole."""
    folder = tmp_path_factory.mktemp("lines")
    rocks = cubes.rocks()
    rocks["mu_rho"][3, 3] = 0
    by_crossline = np.arange(42).reshape(cubes.SHAPE[:2]).T.ravel()
    present = by_crossline[by_crossline != MISSING_CELL]
    cubes.write_cube(folder / "lambda_rho.sgy", rocks["lambda_rho"], order=present)
    cubes.write_cube(folder / "mu_rho.sgy", rocks["mu_rho"], start=1002)
    for name, axes in STACKS.items():
        write_stack(folder / f"{name}.sgy", *axes)
    write_stack(folder / "renumbered.sgy", *STACKS["finer"], header=other_numbering)
    cubes.write_horizon(folder / "top.txt", TOP)
    first, second = cubes.LMR["rules"]
    path = cubes.write_project(
        folder,
        [*LMR, *STACKS, "renumbered"],
        schemes=[cubes.LMR | {"rules": [first | {"zone": "Below"}, second]}],
        horizons=[{"path": "top.txt"}],
        zones=[{"name": "Below", "top": {"horizon": "top"}}],
    )
    lithocube.classify_volume(lithocube.load_project(path), folder / "out.sgy")
    return folder


@pytest.fixture(scope="module")
def seismic(folder):
    return load_inputs(lithocube.load_project(folder / "field.lithocube")).seismic


@pytest.fixture(scope="module")
def exported(folder):
    """Each trace's codes, by the inline and crossline in its header."""
    path = folder / "out.sgy"
    inlines = cubes.header_values(path, TraceField.INLINE_3D)
    crosslines = cubes.header_values(path, TraceField.CROSSLINE_3D)
    return dict(zip(zip(inlines, crosslines, strict=True), cubes.read_traces(path), strict=True))


def read(seismic, orientation, position=0.0, **more):
    request = SliceRequest(orientation, position, LMR, ("Below",), "lambda_rho", **more)
    return SliceReader(seismic).read(request, SILENT)


def codes_of(seismic, shown):
    samples = shown.samples
    return seismic.project.scheme().classify(samples.values, samples.zones).reshape(shown.shape)


def line_at(*lines):
    return SectionLine("L", tuple(cubes.map_position(*point) for point in lines))


def nearest_trace(point):
    """Among the survey's cells and a ring of others around it; None if two are as near."""
    inlines, crosslines = np.meshgrid(np.arange(90, 122, 2), np.arange(10, 37))
    x, y = cubes.map_position(inlines.ravel(), crosslines.ravel())
    distances = np.hypot(x - point.x, y - point.y)
    first, second = np.argsort(distances)[:2]
    if distances[second] - distances[first] < 1e-3:
        return None
    return inlines.flat[first], crosslines.flat[first]


corners = st.tuples(st.floats(97, 113), st.floats(18, 28))


@settings(max_examples=25)
@given(st.lists(corners, min_size=2, max_size=5), st.sampled_from([None, *STACKS, "renumbered"]))
def test_any_line_has_the_exported_cubes_classes(seismic, exported, points, under):
    assume(np.ptp(points, axis=0).max() > 0.1)
    line = line_at(*points)
    shown = read(seismic, "line", line=line, backdrop=under and Source(under, under))
    codes = codes_of(seismic, shown)
    course = shapely.LineString(line.points)
    assert shown.across.step == pytest.approx(12.5, rel=1e-3)
    assert course.length - shown.across.step < shown.across.stop < course.length + 0.1
    for distance, trace in zip(shown.across.values, codes, strict=True):
        if lines := nearest_trace(course.interpolate(distance)):
            np.testing.assert_array_equal(trace, exported.get(lines, -1))


def test_a_line_along_an_inline_is_that_inline_with_each_trace_once(seismic):
    along = read(seismic, "line", line=line_at((104, 20), (104, 26)))
    np.testing.assert_array_equal(along.cells, read(seismic, "inline", 104).cells)
    numbered = SectionLine("L", ((20, 104), (26, 104)), by_line_numbers=True)
    np.testing.assert_array_equal(read(seismic, "line", line=numbered).cells, along.cells)
    assert along.course.heading() == "SW to NE"


@settings(max_examples=25)
@given(corners)
def test_a_point_is_projected_to_its_nearest_place_on_the_line(seismic, point):
    line = line_at((100, 20), (104, 26), (104, 26), (110, 21))
    course = shapely.LineString(line.points)
    place = shapely.Point(cubes.map_position(*point))
    shown = read(seismic, "line", line=line)
    across, _, lines_off = shown.project(*np.array([[*point, 1000.0]]).T)
    assert 25 * lines_off[0] == pytest.approx(course.distance(place), abs=0.05)
    assert course.interpolate(across[0]).distance(place) == pytest.approx(
        course.distance(place), abs=0.05
    )


def test_a_line_that_runs_far_beyond_the_survey_is_thinned(seismic):
    shown = read(seismic, "line", line=line_at((104, 20), (104, 1e6)))
    assert MOST_COLUMNS / 2 < shown.across.count <= MOST_COLUMNS + 1


@pytest.mark.parametrize(
    "points", [(), ((1, 2),), ((1, 2), (1, 2)), ((1, 2), (np.nan, 2)), ((1, 2), (1e300, 2))]
)
def test_a_line_needs_two_places_on_a_map(points):
    with pytest.raises(LithocubeError, match="Line 'L'"):
        SectionLine("L", points)


SLICES = {
    "inline": {"position": 104},
    "crossline": {"position": 22},
    "z": {"position": 1040},
    "horizon": {"position": 4, "horizon": "top"},
    "line": {"line": line_at((100, 20), (108, 20), (108, 26))},
}


@pytest.mark.parametrize("orientation", ["inline", "crossline", "z", "horizon"])
def test_every_other_slice_has_the_exported_cubes_classes(seismic, exported, orientation):
    shown = read(seismic, orientation, **SLICES[orientation], backdrop=Source("finer", "finer"))
    cube = np.full(cubes.SHAPE, -1)
    for (inline, crossline), trace in exported.items():
        cube[(inline - 100) // 2, crossline - 20] = trace
    below_top = np.floor((np.nan_to_num(TOP, nan=1000) + 4 - 1000) / 4 + 0.5).astype(int)
    on_horizon = np.take_along_axis(cube, below_top[..., None], axis=2)[..., 0]
    expected = {
        "inline": cube[2],
        "crossline": cube[:, 2],
        "z": cube[:, :, 10],
        "horizon": np.where(np.isnan(TOP), -1, on_horizon),
    }
    np.testing.assert_array_equal(codes_of(seismic, shown), expected[orientation])


@pytest.mark.parametrize("under", [*STACKS, "renumbered"])
@pytest.mark.parametrize("orientation", SLICES)
def test_a_volume_with_another_grid_shows_its_own_nearest_sample(seismic, orientation, under):
    shown = read(seismic, orientation, **SLICES[orientation], backdrop=Source(under, under))
    assert shown.pair.differs
    assert shown.pair.by_map == (under == "renumbered")
    inlines, crosslines, _, interval = STACKS.get(under, STACKS["finer"])
    half_steps = np.array([inlines[1] - inlines[0], crosslines[1] - crosslines[0], interval]) / 2
    if orientation == "line":  # The position is that of the classes' trace, itself a nearest.
        half_steps[0] = max(half_steps[0], 1)
    offsets = []
    for across in shown.across.values:
        for down in shown.down.values:
            readout = read_at(shown, across, down)
            value = readout.values.get(under, np.nan)
            if np.isfinite(value + readout.position.z):
                offsets.append(np.subtract(decoded(value), readout.position))
    assert len(offsets) > 20
    # On a horizon, a coarser trace has a pick of its own.
    checked = slice(2) if (orientation, under) == ("horizon", "coarser") else slice(3)
    assert np.all(np.abs(offsets).max(axis=0)[checked] <= half_steps[checked])


@pytest.mark.parametrize("under", ["finer", "renumbered"])
def test_a_volume_with_another_grid_is_flattened_with_the_classes(seismic, under):
    shown = read(seismic, "inline", 108, flatten="top", backdrop=Source(under, under))
    assert read_at(shown, 21, 0) is None  # The horizon's hole.
    assert decoded(read_at(shown, 22, 10).values[under]) == (108, 22, 1058)


def test_a_larger_volume_shows_whole_and_a_smaller_one_is_not_stretched(seismic):
    shown = read(seismic, "inline", 104, backdrop=Source("finer", "finer"))
    assert shown.extent() == ((17.5, 29.5), (979, 1158))
    beyond = read_at(shown, 29, 982)
    assert (beyond.sample, beyond.position) == (-1, (104, 29, 982))
    assert decoded(beyond.values["finer"]) == (104, 29, 982)
    assert np.isnan(read(seismic, "z", 1000, backdrop=Source("coarser", "coarser")).values).all()
