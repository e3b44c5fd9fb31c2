"""A blind well's score owes nothing to any fit, or the score says otherwise."""

import numpy as np
import pytest
import segyio

from blind_field import (
    IN_UPPER,
    UPPER,
    four_wells,
    run_json,
    suggested,
    warned,
    write_field,
)
from cubes import write_project
from lithocube.base.values import replace
from lithocube.cli.main import main
from lithocube.project import edits
from lithocube.project.conditioning import Conditioning, ShearPrediction
from lithocube.project.files import load_project, save_project
from lithocube.schemes.avo.lmr import LmrAvoScheme
from lithocube.schemes.scores import Score
from lithocube.workflows.fits.ranking import rank_pairs
from lithocube.workflows.fits.scaling import fit_scaling
from lithocube.workflows.fits.training import TrainingData
from lithocube.workflows.fits.trends import (
    fit_poisson_k,
    fit_shear_trend,
    with_c_fitted,
    with_k_fitted,
)
from lithocube.workflows.loading.inputs import load_inputs

SHARED = "share a curve"


@pytest.fixture
def score(capsys, tmp_path):
    def saved_and_scored(project, *words):
        save_project(project, tmp_path / "scored.lithocube")
        return run_json(capsys, "score", tmp_path / "scored.lithocube", *words)

    return saved_and_scored


def blind_and_renamed(project, name):
    return edits.change_wells(project, [name], lambda well: replace(well, blind=True, name="New"))


def test_a_gain_remembers_its_wells(demo, score):
    inputs = load_inputs(load_project(demo), extract=True)
    # As if they came from another program, so that only the gain has seen the well.
    ip, *others = (replace(volume, inverted_with=()) for volume in inputs.project.volumes)
    ip = fit_scaling(inputs, "ip").applied_to(ip)
    project = blind_and_renamed(replace(inputs.project, volumes=(ip, *others)), "Synth-1")

    on_seismic = score(project, "--on", "seismic")
    assert [well["blind"] for well in on_seismic["wells"].values()] == [False, False, False, True]
    assert warned(on_seismic, "New is marked blind, but the gain")
    assert not warned(on_seismic, "no record")
    assert score(project)["wells"]["New"]["blind"]  # The logs owe nothing to it.

    typed = replace(project, volumes=(replace(project.volumes[0], gain=1.01), *others))
    assert typed.volumes[0].gain_fit is None
    assert warned(score(typed, "--on", "seismic"), "no record")
    assert not warned(score(typed), "no record")


def test_a_constant_remembers_its_wells_where_the_scheme_uses_it(tmp_path, score):
    project = load_project(write_field(tmp_path, four_wells(), schemes=[]))
    inputs = load_inputs(project)
    drawn = load_project(write_field(tmp_path, four_wells())).scheme()

    def with_settings(settings):
        fresh = replace(drawn, made_with=type(drawn.made_with)())
        return blind_and_renamed(replace(project, settings=settings, schemes=(fresh,)), "B")

    with_c = with_c_fitted(project.settings, inputs, [2], None)
    assert warned(score(with_settings(with_c)), "New is marked blind, but the constant c")
    assert score(with_settings(replace(with_c, lambda_rho_c=2.1)))["wells"]["New"]["blind"]
    with_k = with_k_fitted(project.settings, inputs, [2, 3], None)
    assert with_k.k_fit.wells == ("A", "B", "C", "D")
    assert score(with_settings(with_k))["wells"]["New"]["blind"]


def test_a_record_follows_its_class_and_zone(tmp_path):
    project = load_project(write_field(tmp_path, four_wells(), zones=[UPPER]))
    settings = with_k_fitted(project.settings, load_inputs(project), [2, 3], "Upper")
    project = replace(project, settings=settings)
    project = edits.change_class(project, 3, replace(project.classes[2], code=9))
    project = edits.change_zone(project, "Upper", replace(project.zones[0], name="Top"))
    assert (project.settings.k_fit.classes, project.settings.k_fit.zone) == ((2, 9), "Top")


def test_a_constant_is_not_refitted_to_other_rock_in_silence(tmp_path, capsys, score):
    path = write_field(tmp_path, four_wells(), schemes=[], zones=[UPPER])
    project = load_project(path)
    settings = with_c_fitted(project.settings, load_inputs(project), [2], "Upper")
    save_project(replace(project, settings=settings), path)
    project = load_project(suggested(capsys, path))

    without_zone = score(replace(project, zones=()), "--cross-validate")
    assert len(warned(without_zone, "no zone 'Upper', so c is refitted at all depths")) == 1
    without_class = edits.change_class(project, 2, None)
    assert without_class.settings.c_fit.classes  # With none, it would mean all rock.
    assert warned(score(without_class, "--cross-validate"), "c cannot be fitted")


@pytest.mark.parametrize("words", [("--zone", "Upper"), ("--by-zone",)])
def test_a_scheme_whose_zone_was_deleted_is_not_refitted(tmp_path, capsys, words):
    path = suggested(capsys, write_field(tmp_path, four_wells(), zones=[UPPER]), *words)
    project = load_project(path)
    rules = tuple(rule for rule in project.scheme().rules if rule.zone is None)
    project = edits.change_scheme(project, replace(project.scheme(), rules=rules))
    save_project(replace(project, zones=()), path)
    assert main(["score", str(path), "--cross-validate"]) == 1
    assert "The scheme was fitted in zone 'Upper'" in capsys.readouterr().err


def test_a_painted_grid_is_not_blind_because_wells_gave_its_limits(tmp_path, capsys):
    grid = {"name": "Grid", "method": "grid", "painted": [[44, 2], [52, 3]], "output": "classes"}
    path = write_field(tmp_path, four_wells(), schemes=[grid])
    facts = run_json(capsys, "score", path, "--cross-validate")
    assert facts["cross_validated"]["scheme_is"] == "drawn"
    assert facts["cross_validated"]["confusion"] == facts["confusion"]


def test_thresholds_record_the_unlabelled_wells_that_gave_them(tmp_path):
    wells = four_wells()
    del wells["C"]["VS"]
    entries = {"B": {"labels": {}}, "D": {"blind": True}}
    inputs = load_inputs(load_project(write_field(tmp_path, wells, entries)))
    (fit,) = LmrAvoScheme("AVO").fitted(TrainingData(inputs, inputs.project)).fits
    assert fit.in_words() == "Background from the logs of A, B, with no zone filter."


def test_a_shear_trend_passes_a_well_on_to_a_scheme_that_never_saw_it(tmp_path, capsys, score):
    wells = four_wells()
    del wells["D"]["VS"]
    project = load_project(write_field(tmp_path, wells))
    steps = Conditioning(shear=ShearPrediction("trend", fitted_to=("A", "B")))
    project = edits.change_wells(project, ["D"], lambda well: replace(well, conditioning=steps))
    project = blind_and_renamed(project, "A")
    assert score(project)["wells"]["New"]["blind"]  # Drawn polygons take nothing from D.

    facts = run_json(capsys, "score", suggested(capsys, tmp_path / "scored.lithocube"))
    assert not facts["wells"]["New"]["blind"]
    assert warned(facts, "New is marked blind, but the shear trend that is used in D")


def noise_wells(with_shear=False):
    """Vp and density are noise. Only the shale curves know the labels."""
    random = np.random.default_rng(1)
    wells = {}
    for name in "ABC":
        shale = random.choice([0.1, 0.8], 400)
        wells[name] = {
            "VP": random.normal(3000, 100, 400),
            "RHOB": random.normal(2.3, 0.03, 400),
            "GR": 20 + 100 * shale,
            "VSH": shale,
        }
        if with_shear:
            wells[name]["VS"] = random.normal(1500, 50, 400)
    return wells


def cut_at(curve, value):
    below = {"class": 1, "cuts": [{"curve": curve, "maximum": value}]}
    return {"rules": [below, {"class": 2, "cuts": [{"curve": curve, "minimum": value}]}]}


@pytest.mark.parametrize(
    ("labels", "steps", "is_shared"),
    [
        (cut_at("vsh", 0.4), {"shear": {}}, True),
        (cut_at("GR", 60), {"shear": {}, "shale_volume": {}}, True),
        ({"curve": "VSH", "classes": {"0.1": 1, "0.8": 2}}, {"shear": {}}, True),
        (cut_at("VP", 3000), {"shear": {"method": "mudrock"}}, True),
        (cut_at("vsh", 0.4), {"shear": {"method": "mudrock"}}, False),
        (cut_at("vsh", 0.4), {"shear": {"mix_with_shale": False}}, False),
        (cut_at("md", 1100), {"shear": {}}, False),
    ],
)
def test_predicted_shear_from_the_labels_curve(tmp_path, capsys, labels, steps, is_shared):
    common = {"labels": labels, "conditioning": steps}
    project = suggested(capsys, write_field(tmp_path, noise_wells(), common=common))
    assert bool(warned(run_json(capsys, "score", project, "--cross-validate"), SHARED)) == is_shared


def test_every_figure_warns_of_a_shared_curve(tmp_path, capsys):
    common = {"labels": cut_at("vsh", 0.4), "conditioning": {"shear": {}}}
    path = write_field(tmp_path, noise_wells(), {"C": {"blind": True}}, common)
    output = tmp_path / "new.lithocube"
    assert warned(run_json(capsys, "suggest", path, "-o", output), SHARED)
    assert warned(run_json(capsys, "score", output), SHARED)
    inputs = load_inputs(load_project(path))
    pairs = {(pair.x, pair.y): pair for pair in rank_pairs(inputs, inputs.project)}
    assert SHARED in pairs["lambda_rho", "mu_rho"].warnings[0]
    assert not pairs["ip", "rho"].warnings


def test_a_predicted_log_counts_only_where_the_scheme_uses_it(tmp_path, capsys):
    wells = noise_wells(with_shear=True)
    del wells["B"]["RHOB"]
    common = {"labels": cut_at("gr", 60), "conditioning": {"shear": {}, "density": {}}}
    path = write_field(tmp_path, wells, common=common)
    (warning,) = warned(run_json(capsys, "score", path), SHARED)
    assert warning.startswith("In B, the predicted density")
    without_density = suggested(capsys, path, "--axes", "vp", "vs")
    assert not warned(run_json(capsys, "score", without_density), SHARED)


def test_the_zone_filter_applies_to_the_score_and_is_told_of(tmp_path, capsys):
    path = write_field(tmp_path, four_wells(), zones=[UPPER], view={"zone": "Upper"})
    saved = run_json(capsys, "score", path, "--cross-validate")
    assert (saved["zone"], saved["samples"], saved["beds"]) == ("Upper", 4 * IN_UPPER, 24)
    assert saved["cross_validated"]["samples"] == 4 * IN_UPPER
    assert warned(saved, "saved with that zone filter")
    assert not warned(saved, "have no data")
    asked = run_json(capsys, "score", path, "--zone", "Upper")
    assert asked["confusion"] == saved["confusion"]
    assert not warned(asked, "zone filter")
    whole = run_json(capsys, "score", path, "--no-zone")
    assert (whole["zone"], whole["samples"]) == (None, 2400)
    assert main(["score", str(path), "--zone", "Lower"]) != 0


def test_a_suggestion_is_scored_in_the_zone_that_it_was_fitted_in(tmp_path, capsys):
    path = write_field(tmp_path, four_wells(), zones=[UPPER], view={"zone": "Upper"})
    output = tmp_path / "new.lithocube"
    facts = run_json(capsys, "suggest", path, "-o", output)
    scored = run_json(capsys, "score", output)
    assert facts["training_balanced_accuracy"] == scored["balanced_accuracy"]


def test_the_zone_filter_applies_to_trends(tmp_path):
    wells = four_wells()
    inputs = load_inputs(load_project(write_field(tmp_path, wells, zones=[UPPER])))
    vp, vs, rho = (
        np.concatenate([curves[name][:IN_UPPER] for curves in wells.values()])
        for name in ("VP", "VS", "RHOB")
    )
    assert fit_shear_trend(inputs, "Upper")[:2] == pytest.approx(np.polyfit(vp, vs, 1), rel=1e-4)
    wet = np.tile(wells["A"]["FACIES"][:IN_UPPER], 4) > 1
    slope, _ = np.polyfit((vp * rho)[wet], (vs * rho)[wet], 1)
    assert fit_poisson_k(inputs, [2, 3], "Upper") == pytest.approx(1 / slope, rel=1e-4)


def test_the_zone_filter_applies_to_a_gain(demo):
    inputs = load_inputs(load_project(demo), extract=True)
    tie = fit_scaling(inputs, "ip", "Reservoir")
    inside = sum(well.zones["Reservoir"].inside.sum() for well in inputs.wells[:3])
    assert (tie.seismic.size, tie.record.zone) == (inside, "Reservoir")


def test_a_gap_does_not_end_a_bed():
    labels = np.array([1, 1, 0, 1, 2, 2, 1, 3, 1], np.int8)
    codes = np.array([1, 2, 1, 1, 0, 2, 1, -1, 1], np.int8)
    assert Score.of(labels, codes).beds[:4].tolist() == [0, 2, 1, 0]


def test_the_precision_in_the_cube_is_near_the_synthetic_truth(demo, tmp_path, capsys):
    save_project(load_project(demo), tmp_path / "demo.lithocube")
    project = suggested(capsys, tmp_path / "demo.lithocube", "--on", "upscaled")
    facts = run_json(capsys, "score", project, "--on", "upscaled")
    run_json(capsys, "classify", project, "-o", tmp_path / "cube.sgy")
    cubes = []
    for path in (tmp_path / "cube.sgy", demo.parent / "true_lithology.sgy"):
        with segyio.open(str(path), ignore_geometry=True) as cube:
            cubes.append(cube.trace.raw[:])
    found, true = cubes
    truth = np.mean(true[found == 1] == 1)
    assert facts["classes"]["1"]["precision"] > truth + 0.4
    assert facts["in_cube"]["classes"]["1"]["precision"] == pytest.approx(truth, abs=0.15)


def test_the_logs_are_scored_though_a_volume_is_missing(tmp_path, score):
    project = load_project(write_field(tmp_path, four_wells()))
    volumes = load_project(write_project(tmp_path, ["ip", "is"])).volumes
    facts = score(replace(project, volumes=volumes))
    assert (facts["samples"], facts["in_cube"]) == (2400, None)
    assert warned(facts, "ip.sgy")
