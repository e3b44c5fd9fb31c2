import numpy as np
import pytest

from cubes import SHAPE, patch, write_cube, write_project
from lithocube import LithocubeError, load_project
from lithocube.engine.sampler import Sampler
from lithocube.workflows.loading.cache import InputCache
from lithocube.workflows.loading.inputs import load_inputs

SPREAD = np.random.default_rng(0).uniform(0.9, 1.1, SHAPE)


def load(folder, medians, **entry):
    for name, median in medians.items():
        write_cube(folder / f"{name}.sgy", SPREAD * median)
    entries = [{"path": f"{name}.sgy", "attribute": name} | entry for name in medians]
    return load_inputs(load_project(write_project(folder, entries)))


def median_of(inputs, name):
    return np.median(Sampler(inputs.seismic, [name]).read(np.arange(42)).values[name])


@pytest.mark.parametrize(
    ("name", "median", "unit", "internal"),
    [
        ("ip", 6.5, "km/s*g/cm3", 6.5),
        ("ip", 6500, "m/s*g/cm3", 6.5),
        ("ip", 6.5e6, "m/s*kg/m3", 6.5),
        ("ip", 22000, "ft/s*g/cm3", 6.7056),
        ("rho", 2300, "kg/m3", 2.3),
        ("vp", 3.1, "km/s", 3100),
        ("vp", 10000, "ft/s", 3048),
        ("lambda_rho", 25e12, "Pa*kg/m3", 25),
    ],
)
def test_a_unit_left_out_is_inferred_and_written_down(tmp_path, name, median, unit, internal):
    inputs = load(tmp_path, {name: median})
    assert inputs.project.volumes[0].unit == unit
    assert "inferred" in inputs.warnings[0]
    assert median_of(inputs, name) == pytest.approx(internal, rel=0.01)


@pytest.mark.parametrize(("ip", "unit"), [(7000, "m/s*g/cm3"), (23000, "ft/s*g/cm3")])
def test_the_p_impedance_settles_the_s_impedance(tmp_path, ip, unit):
    inputs = load(tmp_path, {"is": 4000 if ip < 1e4 else 10000, "ip": ip})
    assert [volume.unit for volume in inputs.project.volumes] == [unit, unit]


@pytest.mark.parametrize(
    ("median", "cause"), [(14000, "could be in"), (200, "not possible rock"), (0, "No trace")]
)
def test_a_unit_in_doubt_stops_with_the_setting(tmp_path, median, cause):
    with pytest.raises(LithocubeError, match=rf"ip\.sgy: .*{cause}.*Set the volume's unit"):
        load(tmp_path, {"ip": median})


def test_impossible_values_are_pointed_out(tmp_path):
    assert "not possible rock" in load(tmp_path, {"ip": 6500}, unit="km/s*g/cm3").warnings[0]
    assert "not possible rock" in load(tmp_path, {"vp_vs": 1900}).warnings[0]


@pytest.mark.parametrize(
    ("name", "median", "unit"),
    [("ip", 6500, None), ("ip", 6500, "m/s*g/cm3"), ("vp_vs", 1.7, None)],
)
def test_ieee_labelled_ibm_whose_bits_are_also_good_ibm(tmp_path, name, median, unit):
    patch(write_cube(tmp_path / "a.sgy", SPREAD * median), 3225, b"\0\1")
    project = write_project(tmp_path, [{"path": "a.sgy", "attribute": name, "unit": unit}])
    inputs = load_inputs(load_project(project))
    assert inputs.project.volumes[0].sample_format == 5
    assert "read as IEEE" in inputs.warnings[0]
    assert median_of(inputs, name) == pytest.approx(6.5 if name == "ip" else median, rel=0.01)


@pytest.mark.parametrize(
    ("name", "median", "entry"), [("relative_ip", 1e-4, {}), ("ip", 0.6, {"gain": 10})]
)
def test_small_true_ibm_values_are_not_taken_for_ieee(tmp_path, name, median, entry):
    write_cube(tmp_path / "a.sgy", SPREAD * median, sample_format=1)
    entry = {"path": "a.sgy", "attribute": name, "unit": "km/s*g/cm3"} | entry
    inputs = load_inputs(load_project(write_project(tmp_path, [entry])))
    assert inputs.project.volumes[0].sample_format == 1


def test_two_files_named_for_one_attribute(tmp_path):
    for name in ("ip_old", "ip_new"):
        write_cube(tmp_path / f"{name}.sgy", SPREAD * 6.5)
    project = load_project(
        write_project(tmp_path, [{"path": "ip_old.sgy"}, {"path": "ip_new.sgy"}])
    )
    with pytest.raises(LithocubeError, match=r"ip_new\.sgy: .*already holds"):
        load_inputs(project)
    inputs = load_inputs(project, cache=InputCache())
    assert list(inputs.seismic.volumes) == ["ip"]
    assert len(inputs.problems) == 1


def test_in_the_window_a_missing_volume_is_a_problem_and_the_rest_load(tmp_path):
    write_cube(tmp_path / "is.sgy", SPREAD * 3)
    inputs = load_inputs(load_project(write_project(tmp_path, ["ip", "is"])), cache=InputCache())
    assert median_of(inputs, "mu_rho") == pytest.approx(9, rel=0.02)
    assert len(inputs.project.volumes) == 2
    with pytest.raises(LithocubeError, match=r"ip\.sgy"):
        Sampler(inputs.seismic, ["mu_rho"], primary="ip")
