"""Scores by fits that never saw the well."""

import dataclasses

import numpy as np
import pytest
from sklearn.metrics import balanced_accuracy_score, confusion_matrix
from sklearn.model_selection import LeaveOneGroupOut

from blind_field import (
    NAMES,
    four_wells,
    layered_curves,
    run_json,
    shrunk,
    suggested,
    warned,
    write_field,
)
from lithocube.base.errors import CancelledError
from lithocube.base.progress import Monitor
from lithocube.base.values import replace
from lithocube.cli.main import main
from lithocube.project.conditioning import Conditioning, ShearPrediction
from lithocube.project.edits import change_wells
from lithocube.project.files import load_project, save_project
from lithocube.schemes.bayes.scheme import BayesScheme
from lithocube.schemes.polygons.fit import suggest_polygons
from lithocube.schemes.polygons.shapes import Plane
from lithocube.workflows.fits.cross_validation import cross_validate
from lithocube.workflows.fits.folds import fit_without
from lithocube.workflows.fits.scaling import fit_scaling
from lithocube.workflows.fits.scoring import ScoreBasis
from lithocube.workflows.fits.training import TrainingData
from lithocube.workflows.fits.trends import fit_shear_trend, with_c_fitted, with_k_fitted
from lithocube.workflows.loading.inputs import load_inputs
from lithocube.workflows.loading.log_edits import with_logs
from public_wells import force_project

LMR = Plane("lambda_rho", "mu_rho")
FITS = {
    "polygons": lambda data: suggest_polygons(data, LMR, source="logs").scheme,
    "bayes": lambda data: BayesScheme("Bayes").fitted(data, "logs"),
}


def fitted(inputs, fit):
    return fit(TrainingData(inputs, inputs.project))


def basis_of(inputs, scheme, source="logs"):
    return ScoreBasis.of(inputs.project, inputs.wells, scheme, source, None)


def validated(capsys, project, *words):
    return run_json(capsys, "score", project, "--cross-validate", *words)


def by_scikit_learn(inputs, fit):
    """The confusion matrix, and the mean score of scikit-learn's folds."""
    groups = np.concatenate([np.full(w.labels.size, n) for n, w in enumerate(inputs.wells)])
    labels = np.concatenate([well.labels for well in inputs.wells])
    codes = np.empty_like(labels)
    for train, test in LeaveOneGroupOut().split(labels, groups=groups):
        wells = tuple(inputs.wells[number] for number in np.unique(groups[train]))
        scheme = fitted(dataclasses.replace(inputs, wells=wells), fit)
        codes[test] = inputs.wells[groups[test[0]]].classify(scheme)
    scored = (labels > 0) & (codes >= 0)
    folds = [scored & (groups == group) for group in np.unique(groups)]
    accuracy = np.mean([balanced_accuracy_score(labels[fold], codes[fold]) for fold in folds])
    return confusion_matrix(labels[scored], codes[scored], labels=range(4)), accuracy


@pytest.mark.filterwarnings("ignore:y_pred contains classes")
@pytest.mark.parametrize("fit", FITS.values(), ids=FITS)
def test_it_keeps_the_books_as_scikit_learn_does(tmp_path, fit):
    inputs = load_inputs(load_project(write_field(tmp_path, four_wells())))
    validation = cross_validate(inputs, inputs.project, basis_of(inputs, fitted(inputs, fit)))
    expected, accuracy = by_scikit_learn(inputs, fit)
    assert validation.standing == "fitted"
    assert np.array_equal(validation.overall.confusion[:4, :4], expected)
    assert validation.balanced_accuracy == pytest.approx(accuracy)


@pytest.mark.filterwarnings("ignore:y_pred contains classes")
def test_the_force_wells(data, tmp_path, capsys):
    path = tmp_path / "force.lithocube"
    save_project(force_project(data), path)
    facts = validated(capsys, suggested(capsys, path))
    _, expected = by_scikit_learn(load_inputs(force_project(data)), FITS["polygons"])
    assert facts["cross_validated"]["balanced_accuracy"] == pytest.approx(expected)
    assert expected == pytest.approx(0.64, abs=0.01)


def test_a_class_that_only_one_well_has_is_named_as_missed(tmp_path, capsys):
    wells = four_wells()
    assert not warned(validated(capsys, suggested(capsys, write_field(tmp_path, wells))), "little")
    for name in "BCD":
        facies = wells[name]["FACIES"]
        wells[name]["FACIES"] = np.where(facies == 1, 0, facies)
    (tmp_path / "one").mkdir()
    facts = validated(capsys, suggested(capsys, write_field(tmp_path / "one", wells)))
    assert warned(facts, "little is found of Gas (0%).")
    assert next(iter(facts)) == "cross_validated"


def test_labels_that_are_noise_score_at_chance(tmp_path, capsys):
    """Each bed has a rock of its own and a random label, which a fit can learn by heart."""
    random = np.random.default_rng(5)
    wells = {}
    for name in "ABCDEF":
        rocks = random.normal([3000, 1500, 2.3], [250, 150, 0.1], (8, 3))
        vp, vs, rho = (np.repeat(rocks, 25, axis=0) * random.normal(1, 0.003, (200, 3))).T
        facies = np.repeat(random.permutation([1, 2] * 4), 25)
        wells[name] = {"VP": vp, "VS": vs, "RHOB": rho, "FACIES": facies}
    facts = validated(capsys, suggested(capsys, write_field(tmp_path, wells)))
    assert facts["balanced_accuracy"] > 0.68
    assert facts["cross_validated"]["balanced_accuracy"] == pytest.approx(0.5, abs=0.15)


def test_a_class_that_only_the_left_out_well_has_is_missed(tmp_path, capsys):
    no_gas = np.arange(600) // 50 % 2 + 2
    wells = {"A": layered_curves(0), "B": layered_curves(1, no_gas), "C": layered_curves(2, no_gas)}
    wells["B"]["FACIES"][:4] = 1  # Too few to fit.
    facts = validated(capsys, suggested(capsys, write_field(tmp_path, wells)))
    classes = facts["cross_validated"]["wells"]["A"]["classes"]
    assert classes["1"]["recall"] == 0
    assert classes["3"]["recall"] > 0.7
    assert facts["wells"]["A"]["classes"]["1"]["recall"] > 0.7


def test_a_well_without_which_nothing_can_be_fitted_is_missed_and_named(tmp_path, capsys):
    shale = np.full(600, 3)
    wells = {"A": layered_curves(0), "B": layered_curves(1, shale), "C": layered_curves(2, shale)}
    facts = validated(capsys, suggested(capsys, write_field(tmp_path, wells)))
    assert facts["cross_validated"]["wells"]["A"]["balanced_accuracy"] == 0
    assert warned(facts, "Without A no fit can be made")


def test_one_training_well_is_refused(tmp_path, capsys):
    wells = {"A": layered_curves(0), "B": layered_curves(1)}
    project = suggested(capsys, write_field(tmp_path, wells, {"B": {"blind": True}}))
    assert main(["score", str(project), "--cross-validate"]) != 0
    assert "two labelled wells" in capsys.readouterr().err


def test_a_blind_well_is_scored_and_trains_no_fold(tmp_path, capsys):
    wells = four_wells()
    with_blind = write_field(tmp_path, wells, {"D": {"blind": True}})
    facts = validated(capsys, suggested(capsys, with_blind))
    found = facts["cross_validated"]["wells"]
    assert found.pop("D")["confusion"] == facts["blind"]["confusion"]
    del wells["D"]
    without = validated(capsys, suggested(capsys, write_field(tmp_path, wells)))
    assert found == without["cross_validated"]["wells"]


def test_drawn_and_edited_polygons_say_what_the_figure_means(tmp_path, capsys):
    path = write_field(tmp_path, four_wells())
    drawn = validated(capsys, path)
    assert drawn["cross_validated"]["refitted"] == []
    assert drawn["cross_validated"]["confusion"] == drawn["overall"]["confusion"]
    assert warned(drawn, "nothing in it to refit")

    path = suggested(capsys, path)
    untouched = validated(capsys, path)
    assert not warned(untouched, "edited since")
    project = load_project(path)
    save_project(shrunk(project), path)
    edited = validated(capsys, path)
    assert warned(edited, "edited since")
    assert edited["cross_validated"] == untouched["cross_validated"] | {"scheme_is": "edited"}


def test_it_can_be_cancelled(tmp_path):
    inputs = load_inputs(load_project(write_field(tmp_path, four_wells())))
    basis = basis_of(inputs, fitted(inputs, FITS["bayes"]))
    with pytest.raises(CancelledError):
        cross_validate(inputs, inputs.project, basis, Monitor(cancelled=lambda: True))


def fold_of_a(folder, wells):
    """The trend, c, k and polygons are fitted to all wells, and then without A. D has no shear."""
    del wells["D"]["VS"]
    project = load_project(write_field(folder, wells))
    line = fit_shear_trend(load_inputs(project))
    shear = ShearPrediction(
        "trend", slope=line.slope, intercept=line.intercept, fitted_to=NAMES[:3]
    )
    steps = Conditioning(shear=shear)
    project = change_wells(project, NAMES, lambda well: replace(well, conditioning=steps))
    inputs = load_inputs(project)
    settings = with_k_fitted(project.settings, inputs, [2, 3], None)
    inputs = load_inputs(replace(project, settings=with_c_fitted(settings, inputs, [2], None)))
    plane = Plane("lambda_rho", "poisson_impedance")
    scheme = fitted(inputs, lambda data: suggest_polygons(data, plane, source="logs").scheme)
    provenance = basis_of(inputs, scheme).provenance
    assert len(provenance.refittable()) == 4
    fold = fit_without("A", inputs, inputs.project, provenance)
    assert not fold.warnings
    assert fold.well.logs.catalogue == fold.project.well_catalogue()
    return scheme, (fold.scheme.rules, fold.project.settings)


@pytest.mark.parametrize("curve", ["FACIES", "VS", "VP"])
def test_the_left_out_well_has_no_part_in_its_fold(tmp_path, curve):
    scheme, fold = fold_of_a(tmp_path, four_wells())
    wells = four_wells()
    values = wells["A"][curve]
    wells["A"][curve] = np.roll(values, 10) if curve == "FACIES" else values * 1.05
    other_scheme, other_fold = fold_of_a(tmp_path, wells)
    assert other_scheme.rules != scheme.rules
    assert other_fold == fold


def test_the_left_out_well_has_no_part_in_its_gain_or_its_fit_to_the_cube(demo):
    def fold(factor):
        inputs = load_inputs(load_project(demo), extract=True)
        first, *others = inputs.wells
        fine = with_logs(first.fine, rho=first.fine.values("rho") * factor)
        first = dataclasses.replace(first, fine=fine, logs=fine)
        tie = fit_scaling(dataclasses.replace(inputs, wells=(first, *others)), "ip")
        ip, *volumes = inputs.project.volumes
        project = replace(inputs.project, volumes=(tie.applied_to(ip), *volumes))

        inputs = load_inputs(project, extract=True)
        inputs = dataclasses.replace(inputs, wells=(first, *inputs.wells[1:]))
        scheme = fitted(inputs, BayesScheme("Bayes").fitted)
        provenance = basis_of(inputs, scheme, "seismic").provenance
        fold = fit_without(first.name, inputs, project, provenance)
        priors = [density.prior for density in fold.scheme.densities]
        return tie.gain, [fold.project.volumes[0].gain, fold.project.volumes[0].offset, *priors]

    gain, settings = fold(1.0)
    other_gain, other_settings = fold(1.2)
    assert abs(other_gain - gain) > 0.05
    assert other_settings == pytest.approx(settings, rel=1e-4)
