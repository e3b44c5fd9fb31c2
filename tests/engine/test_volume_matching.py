import numpy as np
import pytest
import segyio

import lithocube
from cubes import (
    CROSSLINES,
    INLINES,
    SHAPE,
    header_values,
    lmr_field,
    read_traces,
    shapely_codes,
    write_cube,
)

CELLS = np.arange(SHAPE[0] * SHAPE[1]).reshape(SHAPE[:2])
Z = 1000 + 4 * np.arange(SHAPE[2])


@pytest.fixture
def field(tmp_path):
    """A function that rewrites the second cube and classifies; and λρ and μρ."""
    project, values, _ = lmr_field(tmp_path)

    def classify(mu_rho, **options):
        write_cube(tmp_path / "mu_rho.sgy", mu_rho, **options)
        result = lithocube.classify_volume(project, tmp_path / "out.sgy")
        return read_traces(result.files[0]), " ".join(result.warnings)

    return classify, values["lambda_rho"], values["mu_rho"]


def test_traces_match_by_line_numbers_and_keep_the_first_volumes_order(field, tmp_path):
    classify, x, y = field
    first = np.delete(CELLS.T.ravel(), [0, 5, 20])  # By crossline, with three traces missing.
    second = np.delete(CELLS.ravel()[::-1], [3, 4])  # Backwards, with two missing.
    write_cube(tmp_path / "lambda_rho.sgy", x, order=first)
    found, _ = classify(y, order=second, line_bytes=(9, 21), endian="little")
    y[~np.isin(CELLS, second)] = np.nan
    expected = shapely_codes(x, y).reshape(CELLS.size, -1)
    np.testing.assert_array_equal(found, expected[first])
    inlines = INLINES[first // len(CROSSLINES)]
    np.testing.assert_array_equal(header_values(tmp_path / "out.sgy", 189), inlines)


@pytest.mark.parametrize(
    "part", [np.s_[2:, 1:5, :], np.s_[::2, ::3, :], np.s_[:, :, 5:31], np.s_[3:4, :, :20]]
)
def test_beyond_a_smaller_volume_is_no_data(field, part):
    classify, x, y = field
    rows, columns, samples = part
    place = {"inlines": INLINES[rows], "crosslines": CROSSLINES[columns]}
    found, warnings = classify(y[part], start=int(Z[samples][0]), **place)
    known = np.full(SHAPE, np.nan)
    known[part] = y[part]
    np.testing.assert_array_equal(found.reshape(SHAPE), shapely_codes(x, known))
    assert "differ in extent" in warnings


def test_a_larger_volume_is_cut_to_the_first(field):
    classify, x, y = field
    y[0, 0] = 0  # Live by its samples outside the first volume's range; zero μρ is no data anyway.
    larger = np.pad(y, ((1, 1), (2, 0), (3, 6)), constant_values=7)
    place = {"inlines": np.arange(98, 114, 2), "crosslines": np.arange(18, 27), "start": 988}
    expected = shapely_codes(x, np.where(y > 0, y, np.nan))
    found, _ = classify(larger, **place)
    np.testing.assert_array_equal(found.reshape(SHAPE), expected)


@pytest.mark.parametrize(("start", "step"), [(1000, 2), (1000, 8), (1002, 4), (995, 3)])
def test_other_sampling_is_interpolated_without_spreading_nulls(field, start, step):
    classify, x, y = field
    y[2, 2, 10] = 1e30
    y[2, 3, 10] = 0
    found, warnings = classify(y, start=start, interval=step * 1000)
    y[2, 2:4, 10] = np.nan
    own_z = start + step * np.arange(SHAPE[2])

    def resample(trace):
        return np.interp(Z, own_z, trace, left=np.nan, right=np.nan)

    resampled = np.apply_along_axis(resample, 2, y)
    np.testing.assert_array_equal(found.reshape(SHAPE), shapely_codes(x, resampled))
    assert "resampled" in warnings


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"inlines": INLINES + 1}, "no lines or no z range in common"),
        ({"start": 3000}, "no lines or no z range in common"),
        ({"text": "C 1 Domain: Depth"}, "in depth and lambda_rho.sgy is in time"),
    ],
)
def test_volumes_that_cannot_match_are_refused(field, options, cause):
    classify, _, y = field
    with pytest.raises(lithocube.LithocubeError, match=cause):
        classify(y, **options)


def test_2d_lines_that_run_opposite_ways_are_pointed_out(field, tmp_path):
    classify, x, y = field
    write_cube(tmp_path / "lambda_rho.sgy", x.reshape(1, 42, -1), line_bytes=())
    _, warnings = classify(y.reshape(1, 42, -1), line_bytes=(), order=range(41, -1, -1))
    assert "m apart" in warnings
    assert segyio.tools.cube(str(tmp_path / "out.sgy")).shape == (1, 42, 40)
