import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.interpolate import LinearNDInterpolator, RegularGridInterpolator
from scipy.spatial import Delaunay

from cubes import map_position
from lithocube.base.errors import LithocubeError
from lithocube.survey.grid import Axis, Grid, fit_affine
from lithocube.survey.horizon import Horizon
from lithocube.survey.lattice import find_lattice
from made_surfaces import Map


def lattice(inlines, crosslines):
    """Rows of inline and crossline, in the order of a grid's cells."""
    inline, crossline = np.meshgrid(inlines, crosslines, indexing="ij")
    return np.column_stack([inline.ravel(), crossline.ravel()]).astype(np.float64)


def plane(lines):
    return 1500 + 0.7 * lines[:, 0] - 1.3 * lines[:, 1]


def on_map(lines):
    return np.column_stack(map_position(*lines.T))


CELLS = lattice(np.arange(100, 141, 2), np.arange(20, 45))
TIMES = Axis(0, 4, 10)
AXES = (Axis(100, 2, 21), Axis(20, 1, 25), TIMES)
GRID = Grid(*AXES, affine=fit_affine(*CELLS.T, *on_map(CELLS).T).affine)
LINE_CELLS = CELLS[CELLS[:, 0] == 120]
LINE = Grid(Axis(1, 1, 1), Axis(1, 1, 25), TIMES, line_xy=on_map(LINE_CELLS))


def placed(lines, by="lines", grid=GRID):
    placing = {"lines": lines} if by == "lines" else {"xy": on_map(lines)}
    return Horizon(plane(lines), "time", **placing).on_grid(grid)


@pytest.mark.parametrize("by", ["lines", "xy"])
@pytest.mark.parametrize(
    "lines",
    [
        CELLS[::-1],
        lattice(np.arange(92, 150, 8), np.arange(16, 50, 4)),
        lattice(np.arange(97, 145), np.arange(18, 47)),
        lattice(np.arange(90.3, 150, 1.7), np.arange(10.4, 55, 1.9)) @ [[1, 0.01], [-0.01, 1]],
    ],
    ids=["same", "coarse", "finer", "map grid"],
)
def test_a_plane_is_reproduced(lines, by):
    np.testing.assert_allclose(placed(lines, by), plane(CELLS), atol=1e-5)


def test_rounding_noise_in_line_numbers_is_ignored():
    noisy = CELLS + np.random.default_rng(0).normal(0, 1e-4, CELLS.shape)
    np.testing.assert_allclose(placed(noisy), plane(CELLS), atol=1e-2)


@pytest.mark.parametrize("by", ["lines", "xy"])
def test_holes_and_the_outside_stay_empty(by):
    hole = np.all(np.abs(CELLS - (120, 30)) <= (4, 3), axis=1)
    hole |= (CELLS[:, 1] > 40) | np.isin(CELLS[:, 0], (106, 108))
    np.testing.assert_allclose(placed(CELLS[~hole], by), np.where(hole, np.nan, plane(CELLS)))


def test_scattered_picks_do_not_bridge_a_hole():
    lines = lattice(np.arange(90.3, 150), np.arange(10.4, 55))
    lines += np.random.default_rng(0).uniform(-0.2, 0.2, lines.shape)
    found = placed(lines[np.hypot(*(lines - (120, 32)).T) > 8], "xy")
    reach = np.hypot(*(CELLS - (120, 32)).T)
    assert np.isnan(found[reach < 6]).all()
    np.testing.assert_allclose(found[reach > 10], plane(CELLS)[reach > 10])


def test_line_numbers_of_another_survey_give_way_to_x_and_y():
    def with_lines(lines):
        return Horizon(plane(CELLS), "time", lines, on_map(CELLS)).on_grid(GRID)

    np.testing.assert_allclose(with_lines(CELLS + 5000), plane(CELLS))
    with pytest.raises(LithocubeError, match="different places"):
        with_lines(CELLS + 10)


@pytest.mark.parametrize(
    "lines",
    [lattice([120], np.arange(-20, 90)), lattice(np.arange(116.5, 124), np.arange(17.5, 48))],
    ids=["picked on it", "a surface"],
)
def test_a_plane_is_reproduced_on_a_2d_line(lines):
    np.testing.assert_allclose(placed(lines, "xy", LINE), plane(LINE_CELLS), atol=1e-5)


def test_what_cannot_be_placed_is_refused():
    with pytest.raises(LithocubeError, match="in depth and the volume in time"):
        Horizon(plane(CELLS), "depth", CELLS).on_grid(GRID)
    with pytest.raises(LithocubeError, match="no coordinates"):
        placed(CELLS, "xy", Grid(*AXES))


@settings(max_examples=40)
@given(
    degrees=st.floats(-180, 180),
    steps=st.sampled_from([(12.5, 12.5), (25, 12.5), (12.5, 250), (33.333, 40)]),
    decimals=st.sampled_from([0, 2]),
    seed=st.integers(0, 99),
)
def test_rounded_and_shuffled_rows_are_found_to_be_a_grid(degrees, steps, decimals, seed):
    random = np.random.default_rng(seed)
    z = random.uniform(1000, 1010, (40, 150))
    z[random.random(z.shape) < 0.1] = np.nan
    z[15:25, 60:90] = np.nan
    surface = Map(z, x_step=steps[0], y_step=steps[1], degrees=degrees)
    picks = random.permutation(surface.picks())
    found = find_lattice(picks[:, :2].round(decimals))

    x, y = surface.nodes()
    middles = np.column_stack([(v[1:, 1:] + v[:-1, :-1]).ravel() / 2 for v in (x, y)])
    expected = (z[1:, 1:] + z[:-1, :-1] + z[1:, :-1] + z[:-1, 1:]).ravel() / 4
    np.testing.assert_allclose(found.interpolate(picks[:, 2], middles), expected, atol=0.1)


def test_a_map_grid_is_interpolated_as_scipy_does():
    axes = np.arange(103.3, 150, 1.7), np.arange(10.4, 41, 1.9)
    z = np.random.default_rng(0).uniform(1000, 1100, [axis.size for axis in axes])
    expected = RegularGridInterpolator(axes, z, bounds_error=False)(CELLS)
    found = Horizon(z.ravel(), "time", xy=on_map(lattice(*axes))).on_grid(GRID)
    np.testing.assert_allclose(found, expected, atol=1e-5)


def test_picks_on_a_net_of_lines_or_at_random_are_no_grid():
    nodes = lattice(np.arange(41), np.arange(41))
    assert find_lattice(nodes[(nodes % 5 == 0).any(axis=1)]) is None
    assert find_lattice(np.random.default_rng(0).uniform(0, 99, (500, 2))) is None


@pytest.mark.parametrize(("grid", "cells"), [(GRID, CELLS), (LINE, LINE_CELLS)])
def test_own_triangles_are_used_and_no_others(grid, cells):
    random = np.random.default_rng(0)
    xy = on_map(random.uniform((95, 15), (135, 50), (60, 2)))
    z = random.uniform(1000, 1100, 60)
    mesh = Delaunay(xy)
    kept = random.random(len(mesh.simplices)) < 0.7
    expected = LinearNDInterpolator(mesh, z)(on_map(cells))
    expected[~kept[mesh.find_simplex(on_map(cells))]] = np.nan
    found = Horizon(z, "time", xy=xy, triangles=mesh.simplices[kept]).on_grid(grid)
    np.testing.assert_allclose(found, expected, atol=1e-5)


def test_where_triangles_fold_over_there_is_no_z():
    corners = np.array([[0, 0], [400, 0], [0, 400], [119, 29.5], [122, 29.5], [119, 31.0]])
    z = np.repeat([1000.0, 1050.0], 3)
    found = Horizon(z, "time", xy=on_map(corners), triangles=np.arange(6).reshape(2, 3))
    is_covered_twice = (CELLS == (120, 30)).all(axis=1)
    np.testing.assert_allclose(found.on_grid(GRID), np.where(is_covered_twice, np.nan, 1000))
