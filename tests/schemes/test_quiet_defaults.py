"""Thresholds taken from the data find nothing in barren rock, and say which samples gave them."""

import dataclasses
import json

import numpy as np
import pytest

import lithocube
import wet_fields
from benchmarks import accuracy
from cubes import read_traces, write_cube, write_project
from lithocube.base.values import replace
from lithocube.project.files import load_project, save_project
from lithocube.project.model import Project
from lithocube.schemes.avo.gradient import GradientAvoScheme
from lithocube.schemes.avo.lmr import LmrAvoScheme
from lithocube.schemes.grid.scheme import GridScheme
from lithocube.schemes.mining.calibration import calibrate_to_wells
from lithocube.schemes.mining.scheme import MiningScheme
from lithocube.survey.zone import Boundary, Zone
from lithocube.workflows.fits.training import TrainingData
from lithocube.workflows.loading.inputs import load_inputs
from made_wells import CLASSES, inputs_of, layered_well

MEANING = {"gas": [1], "water": [2], "shale": [3]}
FITS = {
    "lmr": LmrAvoScheme("Any").fitted,
    "gradient": GradientAvoScheme("Any").fitted,
    "grid": lambda data: GridScheme("Any").fitted(data, clip_percent=5),
    "mining": lambda data: MiningScheme("Any").with_slope_fitted(data).fitted(data),
    "calibration": lambda data: calibrate_to_wells(MiningScheme("Any"), data, MEANING),
}


@pytest.mark.parametrize("kind", wet_fields.KINDS)
def test_barren_rock_is_hardly_flagged(kind):
    for seed in range(3):
        found = accuracy.flagged_by_defaults(wet_fields.field(kind, seed).values)
        assert {name for name, flagged in found.items() if flagged.mean() >= 0.02} == set()


def test_noise_in_pure_shale_is_not_reservoir():
    values = wet_fields.field("compacting shale", 0).values
    assert np.mean(MiningScheme("").with_cuts_from(values).classify(values, {}) > 0) < 0.02


def test_noise_free_wet_sand_is_background():
    sand = np.arange(1000) < 300
    values = {"ip": np.where(sand, 7.4, 6.6), "is": np.where(sand, 4.4, 3.0)}
    assert not LmrAvoScheme("").with_background_of(values).classify(values, {}).any()


def test_plentiful_gas_is_not_taken_for_background():
    logs = layered_well()  # A third of it is gas sand.
    values = {name: logs.values(name) for name in ("ip", "is")}
    flagged = LmrAvoScheme("").with_background_of(values).classify(values, {}) > 0
    gas = logs.values("FACIES") == 1
    assert flagged[gas].mean() > 0.7 and flagged[~gas].mean() < 0.02


# The inversion leaves the gas sand the Vp/Vs of the cleaner half of the brine sand.
@pytest.mark.parametrize(
    ("kind", "most_flagged", "least_found"),
    [(LmrAvoScheme, 0.11, 0.6), (GradientAvoScheme, 0.02, 0.5)],
)
def test_the_demos_gas_is_found(demo, tmp_path, kind, most_flagged, least_found):
    flagged, gas_found = accuracy.avo_on_demo(demo, tmp_path, kind("AVO"))
    assert flagged < most_flagged and gas_found > least_found


def test_only_pay_that_sighted_wells_log_and_the_volumes_show_eases_a_threshold(demo):
    inputs = load_inputs(load_project(demo))

    def fitted(wells):
        data = TrainingData(dataclasses.replace(inputs, wells=tuple(wells)), inputs.project)
        return LmrAvoScheme("Any").fitted(data)

    def mistied(well):
        place = dataclasses.replace(well.fine.position, twt=well.fine.position.twt + 350)
        return dataclasses.replace(well, fine=dataclasses.replace(well.fine, place=place))

    alone = fitted([])
    eased = fitted(inputs.wells)
    assert eased.least_size < alone.least_size - 0.04
    assert eased.was_fitted and eased.saw("Synth-1") and not eased.saw("Synth-4")
    dry_and_blind = inputs.wells[2:]
    assert fitted(dry_and_blind) == alone
    assert fitted(map(mistied, inputs.wells)) == alone


def test_a_well_that_cannot_be_read_does_not_stop_a_cube(tmp_path):
    classified(tmp_path, method="avo-lmr")
    schemes = [{"name": "Any", "method": "avo-lmr"}]
    project = write_project(tmp_path, ["ip", "is"], schemes=schemes, wells=[{"path": "gone.las"}])
    warnings = lithocube.classify_volume(project, tmp_path / "again.sgy").warnings
    assert any("gone.las" in line and "volumes alone" in line for line in warnings)
    assert (read_traces(tmp_path / "again.sgy") == read_traces(tmp_path / "out.sgy")).all()


def classified(folder, **scheme):
    values = wet_fields.field("compacting shale", 1).values
    for name in ("ip", "is"):
        write_cube(folder / f"{name}.sgy", values[name].reshape(6, 10, -1))
    project = write_project(folder, ["ip", "is"], schemes=[{"name": "Any", **scheme}])
    lithocube.classify_volume(project, folder / "out.sgy")
    recipe = json.loads((folder / "out.recipe.lithocube").read_text(encoding="utf-8"))
    return read_traces(folder / "out.sgy").ravel(), recipe["schemes"][0], values


@pytest.mark.parametrize(
    ("method", "threshold"), [("avo-lmr", "least_size"), ("mining", "reservoir_cut")]
)
def test_a_file_that_leaves_thresholds_out_takes_them_from_the_cube(tmp_path, method, threshold):
    codes, saved, _ = classified(tmp_path, method=method)
    assert np.mean(codes > 0) < 0.02 and saved[threshold] > 0


def test_a_stated_threshold_keeps_its_cube(tmp_path):
    codes, _, values = classified(tmp_path, method="avo-lmr", least_size=0)
    np.testing.assert_array_equal(codes > 0, values["ip"] / values["is"] < 6.5 / 3)


def test_a_stated_reference_is_kept_and_still_finds_nothing(tmp_path):
    codes, saved, _ = classified(tmp_path, method="avo-lmr", reference_ip=5.5, reference_is=2.2)
    assert (saved["reference_ip"], saved["reference_is"]) == (5.5, 2.2)
    assert np.mean(codes > 0) < 0.02


def test_what_is_left_out_is_still_left_out_after_saving(tmp_path):
    save_project(Project(schemes=(LmrAvoScheme("A"), MiningScheme("B"))), tmp_path / "a.lithocube")
    assert not any(each.is_complete for each in load_project(tmp_path / "a.lithocube").schemes)


def test_a_fit_to_volumes_keeps_to_its_zone_and_sees_no_well(demo):
    project = replace(load_project(demo), zones=(Zone("Cap", Boundary(z=1740), Boundary(z=1760)),))
    data = TrainingData(load_inputs(project), project)
    whole = LmrAvoScheme("Any").fitted(data)
    shallow = LmrAvoScheme("Any").fitted(data.within("Cap"))
    assert shallow.reference_ip < whole.reference_ip - 0.3
    assert shallow.fits[0].in_words() == "Background from the volumes, in zone 'Cap'."
    assert not shallow.was_fitted and not any(shallow.saw(well.name) for well in data.inputs.wells)


def wells_data(blind=()):
    wells = [layered_well(seed, name) for seed, name in enumerate("ABC")]
    return TrainingData(inputs_of(wells, blind=blind), Project(classes=CLASSES))


@pytest.mark.parametrize("fit", FITS.values(), ids=FITS)
def test_a_fit_to_wells_records_them_and_can_be_made_again_without_one(fit):
    scheme = fit(wells_data(blind="C"))
    assert scheme.was_fitted and [scheme.saw(name) for name in "ABC"] == [True, True, False]
    renamed = scheme.with_wells_renamed({"A": "Z"})
    assert renamed.saw("Z") and not renamed.saw("A")
    others = wells_data(blind="A")
    assert scheme.refitted(others) == fit(others) != scheme


def test_a_calibration_follows_a_class_that_changes_its_code():
    scheme = FITS["calibration"](wells_data()).recoded(1, 9).recoded(2, None)
    assert scheme.classes_by_meaning() == {"gas": [9], "shale": [3]}
