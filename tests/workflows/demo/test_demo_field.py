"""The demo promises no more than modelled stacks and a true inversion can give."""

import numpy as np
import pytest
from bruges.reflection import zoeppritz_rpp
from scipy import ndimage

from benchmarks import accuracy
from cubes import read_traces
from lithocube.base.errors import LithocubeError
from lithocube.project.files import load_project
from lithocube.workflows.demo import geology, seismic
from lithocube.workflows.demo.field import make_demo
from lithocube.workflows.inverting.whole import invert_project

SIGHTED = ("Synth-1", "Synth-2", "Synth-3")
ROWS = slice(48, 57)  # The inlines that the blur mixes into the middle one,
COLUMNS = slice(60, 100)  # and crosslines over the crest.


def cube(path):
    return read_traces(path).reshape(*seismic.GRID.shape, -1)


def clean_stack(angle):
    """By bruges, with a Ricker wavelet in closed form at the middle of each step."""
    grid = seismic.GRID
    u, v = seismic.unit_square(grid.inlines.values[ROWS], grid.crosslines.values[COLUMNS])
    times = np.arange(1700.0, 2440, 2)
    _, _, *elastic = geology.rock_at(u[:, None, None], v[:, None], times).properties
    rock = np.array(elastic, float)
    pairs = (*rock[..., :-1].reshape(3, -1), *rock[..., 1:].reshape(3, -1))
    coefficients = zoeppritz_rpp(*pairs, angle).real.reshape(u.size, v.size, -1)
    squared = (np.pi * 0.032 * np.subtract.outer(times[:-1] + 1, grid.z.values)) ** 2
    return ndimage.gaussian_filter(coefficients @ ((1 - 2 * squared) * np.exp(-squared)), (1, 1, 0))


@pytest.mark.parametrize(("name", "angle"), [("near_8", 8), ("far_30", 30)])
def test_a_stack_is_exact_reflections_and_noise_within_a_band(demo, name, angle):
    whole = cube(demo.with_name(f"{name}.sgy"))
    stack = whole[ROWS, COLUMNS][4, 4:-4]
    clean = clean_stack(angle)[4, 4:-4]
    assert np.sum(stack * clean) / np.sum(clean**2) == pytest.approx(1, abs=0.03)
    noise = stack - clean
    assert np.sqrt(whole.var() / noise.var() - 1) == pytest.approx(3.8, abs=0.25)
    # A slip of 1 ms would leave a fifth of the signal's slope in what passes for noise.
    assert abs(np.corrcoef(noise.ravel(), np.gradient(clean, axis=1).ravel())[0, 1]) < 0.1
    power = np.abs(np.fft.rfft(noise * np.hanning(noise.shape[1]))) ** 2
    above_band = np.fft.rfftfreq(noise.shape[1], 0.004) > 95
    assert power[:, above_band].sum() < 0.002 * power.sum()


def test_it_opens_tied_and_its_blind_well_went_into_nothing(demo):
    project = load_project(demo)
    assert [wavelet.angle for wavelet in project.tie.wavelets] == [8, 19, 30]
    assert project.tie.fitted_to == SIGHTED
    assert [well.name for well in project.tie.wells] == [*SIGHTED, "Synth-4"]
    assert all(abs(well.placement.time_shift) <= 1 for well in project.wells)
    assert abs(project.tie.phase) < 15  # A shift of 1 ms trades against 12°.
    assert [volume.inverted_with for volume in project.volumes[:3]] == [SIGHTED] * 3


def test_inverting_it_again_gives_its_own_impedances(demo, tmp_path):
    invert_project(load_project(demo), tmp_path)
    for name in ("ip.sgy", "is.sgy"):
        again = read_traces(tmp_path / name).astype(np.float32) * np.float32(1000)
        np.testing.assert_array_equal(again, read_traces(demo.with_name(name)))


def test_its_density_knows_no_more_than_its_impedances(demo):
    names = ("ip.sgy", "is.sgy", "density.sgy")
    *impedances, density = (np.log(cube(demo.with_name(name))[50]).ravel() for name in names)
    terms = np.column_stack([np.ones(density.size), *impedances])
    assert terms @ np.linalg.lstsq(terms, density)[0] == pytest.approx(density, abs=1e-4)
    assert np.exp(np.median(density)) == pytest.approx(2.3, abs=0.05)


def test_its_polygons_score_what_an_inversion_allows(demo, tmp_path):
    recalls = list(accuracy.recalls_on_demo(demo, tmp_path, "LMR polygons").values())
    assert np.mean(recalls) == pytest.approx(0.77, abs=0.03)
    assert min(recalls) > 0.4


def test_a_users_own_impedance_cube_is_not_replaced(tmp_path):
    (tmp_path / "ip.sgy").write_bytes(b"mine")
    with pytest.raises(LithocubeError, match="already exists"):
        make_demo(tmp_path)
    assert (tmp_path / "ip.sgy").read_bytes() == b"mine"
    assert not list(tmp_path.glob("*_*.sgy"))
