import dataclasses

import numpy as np
import pytest
from scipy.ndimage import uniform_filter1d
from scipy.signal import butter, sosfiltfilt

from lithocube import load_project
from lithocube.base.values import replace
from lithocube.formats.segy.volume import VolumeFile
from lithocube.project.conditioning import Conditioning, ShearPrediction
from lithocube.workflows.inverting.cautions import tie_cautions
from lithocube.workflows.inverting.validation import validate
from lithocube.workflows.inverting.whole import invert_project
from public_wells import boreas_at_its_trace
from stack_field import (
    SMALL_FIELD,
    StackField,
    as_entry,
    band_correlation,
    whole_cube,
    with_blind,
    with_settings,
)

INNER = slice(12, -12)  # Where the wells have logs.


@pytest.fixture(scope="module")
def validation(inversion):
    return validate(inversion)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_field_is_recovered_with_gas_that_only_the_blind_well_meets(tmp_path, prepare, seed):
    field = StackField(seed, shape=(5, 6))
    inversion = prepare(with_blind(load_project(field.write(tmp_path)), "D"))
    ip, shear = (whole_cube(inversion, name)[..., INNER] for name in ("ip", "is"))
    true_ip, true_ratio = (field.truth(name)[..., INNER] for name in ("ip", "vp_vs"))
    for where in (..., field.cell_of("D")):
        assert band_correlation(ip[where], true_ip[where]) > 0.92
        assert band_correlation((ip / shear)[where], true_ratio[where]) > 0.80
    assert np.log(ip / true_ip).std() < 0.05
    assert np.median(ip / true_ip) == pytest.approx(1, abs=0.01)


def test_a_full_stack_gives_ip_alone(tmp_path, prepare):
    inversion = prepare(load_project(SMALL_FIELD.write(tmp_path, angles=(0,))))
    assert inversion.impedances == ("ip",)
    ip = whole_cube(inversion, "ip")
    assert band_correlation(ip[..., INNER], SMALL_FIELD.truth("ip")[..., INNER]) > 0.92


def test_the_horizons_improve_the_model_where_beds_dip(project, prepare, inversion):
    flat = prepare(with_settings(project, ignored_horizons=("top", "base")))
    truth = uniform_filter1d(np.log(SMALL_FIELD.truth("ip")), 15)
    guided_error, flat_error = (
        (np.log(whole_cube(each, "model_ip")) - truth)[..., INNER].std()
        for each in (inversion, flat)
    )
    assert guided_error < 0.8 * flat_error
    assert inversion.warnings == ()
    assert "No horizon guides" in flat.warnings[0]


def test_relative_impedance_is_the_truth_less_its_trend_in_the_same_unit(inversion):
    truth = sosfiltfilt(butter(2, 8, "highpass", fs=250, output="sos"), SMALL_FIELD.truth("ip"))
    relative = whole_cube(inversion, "relative_ip")[..., INNER].ravel()
    truth = truth[..., INNER].ravel()
    assert np.corrcoef(relative, truth)[0, 1] > 0.85
    assert np.polyfit(relative, truth, 1)[0] == pytest.approx(1, abs=0.15)


def test_a_well_left_out_scores_as_it_does_when_blind(project, prepare, validation):
    blind = validate(prepare(with_blind(project, "D"))).wells["D"]
    sighted = validation.wells["D"]
    assert (blind.blind, sighted.blind) == (True, False)
    for attribute in ("ip", "is", "vp_vs"):
        assert sighted.left_out[attribute].score == blind.in_cube[attribute].score
        assert sighted.in_cube[attribute].score.error < sighted.left_out[attribute].score.error


def test_the_scores_are_those_of_the_cube_against_the_truth(inversion, validation):
    cell = SMALL_FIELD.cell_of("A")
    ip = whole_cube(inversion, "ip")[cell]
    truth = SMALL_FIELD.truth("ip")[cell]
    found = validation.wells["A"].in_cube["ip"]
    assert found.full_band.result[INNER] == pytest.approx(ip[INNER], rel=1e-6)
    assert found.full_band.log[INNER] == pytest.approx(truth[INNER], rel=0.05)
    correlation = band_correlation(ip[INNER], truth[INNER])
    assert found.score.correlation == pytest.approx(correlation, abs=0.02)
    assert found.model_score.correlation < 0.4 < found.model_score.full_band_correlation
    assert found.deviation == pytest.approx(found.score.error, rel=0.4)
    assert validation.warnings == ()


def test_it_says_when_vp_vs_is_no_better_than_the_model(project, prepare, tmp_path):
    """The far stack is the near one again, so nothing changes with angle but the wavelet."""
    field = dataclasses.replace(SMALL_FIELD, noise=1.0)
    path = str(field.write_stack(tmp_path / "noisy.sgy", field.stack(8)))
    volumes = [replace(volume, path=path) for volume in project.volumes[::2]]
    (warning,) = validate(prepare(replace(project, volumes=tuple(volumes)))).warnings
    assert warning.startswith("The inverted Vp/Vs is no better than the low-frequency model")


def test_seismic_of_other_rock_leaves_the_model_nearly_alone(project, prepare, inversion, tmp_path):
    other = dataclasses.replace(SMALL_FIELD, seed=4)
    stack = VolumeFile(str(other.write_stack(tmp_path / "other.sgy", other.stack(0))), angle=0)
    mistied = prepare(replace(project, volumes=(stack,)))
    changes = [
        np.log(whole_cube(each, "ip") / whole_cube(each, "model_ip")).std()
        for each in (mistied, inversion)
    ]
    assert changes[0] < 0.6 * changes[1]
    assert "may be wrong even in the sign" in tie_cautions(mistied.survey)[-1]


def test_the_gain_polarity_and_bias_of_the_stacks_do_not_matter(project, prepare, inversion):
    volumes = (
        replace(volume, gain=-gain, offset=900 * gain)
        for volume, gain in zip(project.volumes, (1e-9, 3, 1e9), strict=True)
    )
    rescaled = prepare(replace(project, volumes=tuple(volumes)))
    assert whole_cube(rescaled, "is") == pytest.approx(whole_cube(inversion, "is"), rel=1e-4)


def test_a_thin_target_is_tied_over_more_than_its_own_window(project, prepare):
    thin = prepare(with_settings(project, window=(1280, 1340)))
    assert thin.project.tie.window == (1060, 1560)
    assert thin.survey.phase == pytest.approx(SMALL_FIELD.phase, abs=10)
    assert thin.grid.z.count == 16


def test_one_well_is_a_fit_and_no_test(project, prepare):
    validation = validate(prepare(replace(project, wells=project.wells[:1])))
    assert validation.wells["A"].left_out == {}
    assert "a fit and not a test" in validation.warnings[0]


def test_awkward_wells_take_part_and_are_scored_on_what_they_measured(project, prepare, tmp_path):
    wells = [
        as_entry(SMALL_FIELD.write_well(tmp_path, name, **options), tmp_path)
        for name, options in {
            "A": {"drift": (3, 4)},
            "B": {"times": (1040, 1330), "shear": False},
            "C": {"times": (1250, 1560), "shear": False},
        }.items()
    ]
    wells[2] = replace(wells[2], conditioning=Conditioning(shear=ShearPrediction("mudrock")))
    inversion = prepare(replace(project, wells=(*wells, project.wells[3])))
    checks = validate(inversion).wells
    assert inversion.wells == ("A", "B", "C", "D")
    assert [list(checks[name].left_out) for name in "ABC"] == [
        ["ip", "is", "vp_vs"],
        ["ip"],
        ["ip"],
    ]
    assert min(check.left_out["ip"].score.correlation for check in checks.values()) > 0.9


def test_boreas_reaches_the_published_correlation(data, tmp_path):
    project = with_settings(boreas_at_its_trace(data), window=(2740, 3300))
    (check,) = invert_project(project, tmp_path).validation.wells.values()
    found = check.in_cube["ip"]
    assert found.score.correlation >= 0.67
    assert found.model_score.correlation < 0.2
    assert found.score.error < found.model_score.error < 0.06
