import pickle

import numpy as np
import pytest

import lithocube
from cubes import INLINES, LMR, lmr_field, rocks, shapely_codes, write_project


def test_the_public_names():
    names = ["classify_arrays", "classify_volume", "load_project", "open_volume", "read_well"]
    assert lithocube.__all__ == ["LithocubeError", *names]
    assert all(getattr(lithocube, name).__doc__ for name in lithocube.__all__)


def test_arrays_and_volumes_give_the_same_codes(tmp_path, monkeypatch):
    _, _, expected = lmr_field(tmp_path)
    monkeypatch.chdir(tmp_path)
    project = lithocube.load_project("field.lithocube")
    cubes = {name: lithocube.open_volume(f"{name}.sgy") for name in ("lambda_rho", "mu_rho")}
    codes = lithocube.classify_arrays(project, {n: cube.inline(104) for n, cube in cubes.items()})
    assert codes.dtype == np.int8
    np.testing.assert_array_equal(codes, expected[2])
    result = lithocube.open_volume(lithocube.classify_volume(project, "out.sgy").files[0])
    np.testing.assert_array_equal(result.inline(104), codes)
    np.testing.assert_array_equal(result.inlines, INLINES)
    with pytest.raises(lithocube.LithocubeError, match="no inline 105"):
        result.inline(105)


def test_arrays_may_be_lists_scalars_masked_or_strided(tmp_path):
    project = lithocube.load_project(write_project(tmp_path, []))

    def codes(x, y):
        return lithocube.classify_arrays(project, {"lambda_rho": x, "mu_rho": y}).tolist()

    assert codes(10, 20) == 1
    assert codes([10, 30, -3, 1e30], [[20], [5], [0]]) == [[1, 0, 0, -1], [0, 2, 0, -1], [-1] * 4]
    assert codes(np.ma.array([10, 10], mask=[0, 1]), 20) == [1, -1]
    assert codes([], []) == []
    x, y = (rocks()[name].T[::2] for name in ("lambda_rho", "mu_rho"))
    assert codes(x, y) == shapely_codes(x, y).tolist()
    with pytest.raises(lithocube.LithocubeError, match="differ in shape"):
        codes([1, 2], [1, 2, 3])


def test_zones_are_passed_as_masks(tmp_path):
    scheme = LMR | {"rules": [LMR["rules"][0] | {"zone": "A"}]}
    path = write_project(tmp_path, [], schemes=[scheme], zones=[{"name": "A"}])
    project = lithocube.load_project(path)
    arrays = {"ip": [7, 7], "is": [4, 4]}
    assert lithocube.classify_arrays(project, arrays, zones={"A": [1, 0]}).tolist() == [1, 0]
    with pytest.raises(lithocube.LithocubeError, match="uses zone 'A'"):
        lithocube.classify_arrays(project, arrays)


def test_a_well_gives_attributes_and_curves(demo):
    well = lithocube.read_well(demo.parent / "wells/Synth-1.las")
    assert well.name == "Synth-1"
    assert "FACIES" in well.curves
    assert "mu_rho" in well.attributes
    np.testing.assert_allclose(well["ip"], well["vp"] * well["rho"] / 1000)
    well["vp"][:] = 0
    assert np.nanmin(well["vp"]) > 1000
    assert well["vp"].shape == well.depth.shape
    with pytest.raises(lithocube.LithocubeError, match="has no 'nothing'"):
        well["nothing"]


def test_results_can_be_sent_to_another_process(tmp_path):
    path, _, _ = lmr_field(tmp_path)
    project = lithocube.load_project(path)
    result = lithocube.classify_volume(project, tmp_path / "out.sgy")
    assert pickle.loads(pickle.dumps(project)) == project
    assert pickle.loads(pickle.dumps(result)) == result
    volume = lithocube.open_volume(result.files[0])
    copy = pickle.loads(pickle.dumps(volume))
    np.testing.assert_array_equal(copy.inline(104), volume.inline(104))
