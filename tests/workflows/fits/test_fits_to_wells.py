import dataclasses
import json

import numpy as np
import pytest
from scipy.stats import linregress
from sklearn.metrics import balanced_accuracy_score

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.cli.main import main
from lithocube.project.conditioning import Conditioning, Cut, Labels, ShearPrediction
from lithocube.project.files import load_project, save_project
from lithocube.project.model import Project
from lithocube.schemes.bayes.scheme import BayesScheme
from lithocube.schemes.grid.scheme import GridScheme
from lithocube.schemes.mining.calibration import calibrate_to_wells
from lithocube.schemes.mining.scheme import MiningScheme
from lithocube.schemes.polygons.fit import suggest_polygons
from lithocube.schemes.polygons.shapes import Plane
from lithocube.survey.placement import Placement, Top
from lithocube.survey.zone import Boundary, Zone
from lithocube.workflows.fits.ranking import rank_pairs
from lithocube.workflows.fits.scoring import left_out_warnings, score_scheme
from lithocube.workflows.fits.training import TrainingData
from lithocube.workflows.fits.trends import fit_poisson_k, fit_shear_trend
from made_wells import CLASSES, inputs_of, layered_well
from public_wells import FORCE_WELLS, force_project, qsi_project

LMR = Plane("lambda_rho", "mu_rho")
MEANING = {"gas": [1], "oil": [], "water": [2], "shale": [3]}
LABEL_FITS = {
    "polygons": lambda i: suggest_polygons(TrainingData(i, i.project), LMR)[0],
    "bayes": lambda i: BayesScheme("Bayes").fitted(TrainingData(i, i.project)),
}
FITS = LABEL_FITS | {
    "ranking": lambda i: rank_pairs(i, i.project),
    "mining": lambda i: calibrate_to_wells(
        MiningScheme("Mine"), TrainingData(i, i.project), MEANING
    ),
    "shear": fit_shear_trend,
    "poisson": lambda i: fit_poisson_k(i, [2]),
    "grid": lambda i: GridScheme("Grid").fitted(TrainingData(i, i.project)),
}


def two_wells():
    return [layered_well(0, "A"), layered_well(1, "B")]


def mislabelled(name):
    well = layered_well(2, name)
    well.curves["FACIES"].values[:] = well.curves["FACIES"].values % 3 + 1
    well.logs["vs"] *= 1.02
    return well


@pytest.mark.parametrize("fit", FITS.values(), ids=FITS)
def test_a_blind_well_takes_no_part_in_a_fit(fit):
    wells = [*two_wells(), mislabelled("C")]
    assert fit(inputs_of(wells, blind=["C"])) == fit(inputs_of(wells[:2])) != fit(inputs_of(wells))
    with pytest.raises(LithocubeError, match="blind"):
        fit(inputs_of(wells, blind="ABC"))


def test_blind_wells_are_scored_apart():
    wells = [*two_wells(), mislabelled("C")]
    wells[0].logs["vs"][:7] = np.nan
    inputs = inputs_of(wells, blind=["C"])
    scheme = LABEL_FITS["polygons"](inputs)
    scores = score_scheme(inputs.wells, scheme, "logs")
    labels, found = np.hstack([(w.labels, w.classify(scheme)) for w in inputs.wells[:2]])[:, 7:]
    facts = scores.as_json()
    assert facts["balanced_accuracy"] == pytest.approx(balanced_accuracy_score(labels, found))
    assert facts["balanced_accuracy"] > 0.97 and facts["blind"]["balanced_accuracy"] < 0.05
    assert (facts["samples"], facts["overall"]["samples"]) == (1793, 2693)
    assert left_out_warnings(inputs.wells, scores) == [
        "A: 7 labelled samples have no data and are not scored."
    ]


@pytest.mark.parametrize("fit", LABEL_FITS.values(), ids=LABEL_FITS)
@pytest.mark.parametrize(
    ("counts", "labels", "message"),
    [
        ((50, 50, 50), Labels(), "No sample has a label"),
        ((50, 4, 50), Labels("FACIES", {"1": 1, "2": 2}), "'Brine sand' has 4 labelled samples"),
        ((50, 50, 50), Labels("FACIES", {"3": 3}), "Only one class"),
    ],
)
def test_too_few_labels_give_a_message_and_no_fit(fit, counts, labels, message):
    with pytest.raises(LithocubeError, match=message):
        fit(inputs_of([layered_well(facies=np.repeat([1, 2, 3], counts))], labels=labels))


def test_what_cannot_be_scored_says_why():
    inputs = inputs_of(two_wells())
    scheme = LABEL_FITS["polygons"](inputs)
    with pytest.raises(LithocubeError, match="No well has labels"):
        score_scheme(inputs_of(two_wells(), labels=Labels()).wells, scheme, "logs")
    with pytest.raises(LithocubeError, match="codes of its own"):
        score_scheme(inputs.wells, MiningScheme("Mine"), "logs")
    with pytest.raises(LithocubeError, match="in the seismic"):
        score_scheme(inputs.wells, scheme, "seismic")


def test_outliers_that_would_blur_the_density_table_are_refused():
    well = layered_well()
    well.logs["vp"][0] = 90_000
    with pytest.raises(LithocubeError, match="Mask the outliers"):
        LABEL_FITS["bayes"](inputs_of([well]))


def test_zones_get_polygons_of_their_own():
    well = layered_well()
    facies = well.curves["FACIES"].values
    facies[450:] = facies[450:] % 3 + 1  # The same rock means something else below the top.
    zones = (
        Zone("Upper", base=Boundary("Top")),
        Zone("Lower", Boundary("Top")),
        Zone("Absent", Boundary("Unpicked")),
    )
    project, tops = Project(classes=CLASSES, zones=zones), (Top("Top", 1225.0),)
    inputs = inputs_of([well], project, placement=Placement(tops=tops))
    zoned, warnings = suggest_polygons(TrainingData(inputs, project), LMR, [z.name for z in zones])
    assert score_scheme(inputs.wells, zoned, "logs").training.balanced_accuracy > 0.97
    assert any("'Absent' has no polygons" in warning for warning in warnings)
    plain = LABEL_FITS["polygons"](inputs)
    assert score_scheme(inputs.wells, plain, "logs").training.balanced_accuracy < 0.65
    unpicked = inputs_of([layered_well(name="Unpicked")], project).wells
    scores = score_scheme([*inputs.wells, *unpicked], zoned, "logs")
    assert scores.wells["Unpicked"].samples == 0
    warnings = " ".join(left_out_warnings(unpicked, scores))
    assert "900 samples of Unpicked it is not known whether they lie in zone 'Upper'" in warnings


def test_pairs_are_ranked_on_left_out_wells_and_on_the_same_samples():
    wells = [layered_well(seed, name) for seed, name in enumerate("ABC")]
    for well, error in zip(wells, (0.85, 1.0, 1.15), strict=True):
        well.logs["rho"] *= error  # A miscalibrated tool: only Vp/Vs carries between wells.
    ranking = rank_pairs(inputs_of(wells), Project(classes=CLASSES))
    assert len(ranking) == 20 and "vp_vs" in ranking[0][:2] and "vp_vs" not in ranking[-1][:2]
    assert ranking[0].balanced_accuracy > ranking[-1].balanced_accuracy + 0.15
    wells[2] = dataclasses.replace(wells[2], logs={n: wells[2].logs[n] for n in ("vp", "rho")})
    assert {pair.wells for pair in FITS["ranking"](inputs_of(wells))} == {2}
    with pytest.raises(LithocubeError, match="two labelled wells"):
        FITS["ranking"](inputs_of(wells[:1]))


def test_trends_use_only_measured_shear_in_good_hole():
    well = layered_well()
    well.logs["vs"][:200] = np.nan
    well = dataclasses.replace(well, logs={**well.logs, "caliper": np.arange(900.0)})
    steps = Conditioning((Cut("caliper", maximum=699),), shear=ShearPrediction())
    inputs, good = inputs_of([well], conditioning=steps), slice(200, 700)
    expected = linregress(well.logs["vp"][good], well.logs["vs"][good])
    assert fit_shear_trend(inputs)[:2] == pytest.approx(expected[:2])
    wet = well.curves["FACIES"].values[good] > 1
    slope = linregress(*(well.values(name)[good][wet] for name in ("ip", "is"))).slope
    assert fit_poisson_k(inputs, [2, 3]) == pytest.approx(1 / slope)


def suggest_and_score(project, folder, capsys):
    given, fitted = folder / "given.lithocube", folder / "fitted.lithocube"
    save_project(project, given)
    assert main(["suggest", str(given), "-o", str(fitted), "--overwrite"]) == 0
    scheme = load_project(fitted).scheme("Suggested")
    assert all(len(region.vertices) <= 16 for *_, region in scheme.regions())
    capsys.readouterr()
    assert main(["score", str(fitted), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_suggested_polygons_fit_qsi_well_two(data, tmp_path, capsys):
    assert suggest_and_score(qsi_project(data), tmp_path, capsys)["balanced_accuracy"] >= 0.77


def test_suggested_polygons_carry_to_left_out_force_wells(data, tmp_path, capsys):
    folds = (suggest_and_score(force_project(data, n), tmp_path, capsys) for n in FORCE_WELLS)
    assert np.mean([facts["blind"]["balanced_accuracy"] for facts in folds]) >= 0.62


def test_the_command_line_refuses_to_suggest_without_labels(data, tmp_path, capsys):
    project, path = qsi_project(data), tmp_path / "given.lithocube"
    save_project(replace(project, wells=(replace(project.wells[0], labels=Labels()),)), path)
    assert main(["suggest", str(path), "-o", str(tmp_path / "new.lithocube")]) == 1
    assert "No sample has a label" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == [path]
