import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from lithocube.inversion.solver.layering import bridged, layering_of
from lithocube.survey.grid import Axis, Grid

GRID = Grid(Axis(1, 1, 60), Axis(1, 1, 50), Axis(0.0, 4.0, 10))
ROW, COLUMN = np.indices(GRID.shape).astype(float)
CELLS = np.arange(GRID.cell_count)


def layering(**surfaces):
    return layering_of(GRID, {name: each.ravel() for name, each in surfaces.items()}, CELLS)


def with_hole(values):
    holed = values.copy()
    holed[10:45, 8:40] = np.nan
    return holed


def test_a_large_hole_in_a_dipping_horizon_keeps_the_dip():
    plane = 2000 + 3 * ROW - 2 * COLUMN
    result = layering(top=with_hole(plane))
    assert result.times[:, 0] == pytest.approx(plane.ravel(), abs=2)
    assert "'top' is not picked at 1120 of 3000 traces" in result.warnings[0]


def test_in_a_hole_a_horizon_follows_the_fold_of_its_nearest_neighbour():
    fold = 2000 + 40 * np.sin(ROW / 4) * np.cos(COLUMN / 5)
    result = layering(base=with_hole(fold + 90), top=fold, seabed=300 + ROW)
    assert result.names == ("seabed", "top", "base")
    assert result.times[:, 2] == pytest.approx(fold.ravel() + 90, abs=0.01)


def test_a_horizon_that_crosses_the_one_above_stops_at_it():
    top = np.full(GRID.shape, 2000.0)
    result = layering(base=1990 + ROW, top=top)
    assert np.array_equal(result.times[:, 1], np.maximum(1990 + ROW, top).ravel())
    assert "'base' lies above 'top' at 500 of 3000 traces" in result.warnings[0]


def test_traces_of_a_line_without_a_position_lie_between_their_neighbours():
    xy = np.array([[0, 0], [np.nan, np.nan], [50, 20], [np.nan, np.nan]])
    line = Grid(Axis(1, 1, 1), Axis(1, 1, 4), GRID.z, line_xy=xy)
    places = layering_of(line, {}, np.arange(4)).places(np.arange(4))
    assert places.xy.tolist() == [[0, 0], [25, 10], [50, 20], [50, 20]]


@settings(max_examples=40)
@given(
    arrays(float, array_shapes(min_dims=2, max_dims=2, max_side=9), elements=st.floats(0, 5000)),
    st.integers(0, 99),
)
def test_bridging_keeps_the_picks_and_stays_within_their_range(values, seed):
    is_hole = np.random.default_rng(seed).random(values.shape) < 0.7
    is_hole.flat[seed % values.size] = False
    result = bridged(np.where(is_hole, np.nan, values))
    picks = values[~is_hole]
    assert np.array_equal(result[~is_hole], picks)
    assert picks.min() - 1e-6 <= result.min() <= result.max() <= picks.max() + 1e-6
