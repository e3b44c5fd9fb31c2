import numpy as np
import pytest

from lithocube.gui.plotting.contours import contour


def test_a_contour_of_distance_is_a_closed_circle():
    x = np.linspace(-2, 2, 81)
    distance = np.hypot(*np.meshgrid(x, x))
    segments = contour(distance, 1.01, x, x)
    radii = np.linalg.norm(segments.reshape(-1, 2), axis=1)
    lengths = np.linalg.norm(segments[:, :2] - segments[:, 2:], axis=1)
    assert radii == pytest.approx(1.01, abs=1e-3)
    assert lengths.sum() == pytest.approx(2 * np.pi * 1.01, rel=1e-3)


def test_columns_are_x_and_rows_are_y():
    x = np.arange(4.0)
    y = np.array([10.0, 20, 30])
    rising_with_x = np.tile(x, (y.size, 1))
    ends = contour(rising_with_x, 1.25, x, y).reshape(-1, 2)
    assert set(ends[:, 0]) == {1.25}
    assert set(ends[:, 1]) == {10, 20, 30}
