"""Print the figures of docs/accuracy.md as Markdown.

python tests/benchmarks/accuracy.py [DATA]

DATA is the folder of public data; by default, $LITHOCUBE_TEST_DATA.
"""

import argparse
import dataclasses
import os
import sys
import tempfile
from pathlib import Path
from unittest.mock import patch

import numpy as np
import segyio
from scipy.integrate import cumulative_trapezoid
from scipy.stats import mannwhitneyu

from lithocube.base.values import replace
from lithocube.project.conditioning import (
    Conditioning,
    FluidSubstitution,
    ShaleVolume,
    ShearPrediction,
)
from lithocube.project.files import load_project
from lithocube.project.model import Project, WellEntry
from lithocube.rockphysics.lines import fit_line
from lithocube.rockphysics.rocks import RockModel
from lithocube.schemes.avo.gradient import GradientAvoScheme
from lithocube.schemes.avo.lmr import LmrAvoScheme
from lithocube.schemes.bayes.scheme import BayesScheme
from lithocube.schemes.mining.calibration import calibrate_to_wells
from lithocube.schemes.mining.scheme import MiningScheme
from lithocube.schemes.polygons import outlines
from lithocube.schemes.polygons.fit import suggest_polygons
from lithocube.schemes.polygons.shapes import Plane
from lithocube.survey.zone import Boundary, Zone
from lithocube.survey.zone_mask import ZoneMask
from lithocube.workflows.demo.field import make_demo
from lithocube.workflows.exports.cubes import export_classes
from lithocube.workflows.fits.scoring import score_scheme
from lithocube.workflows.fits.training import TrainingData, pooled, training_wells
from lithocube.workflows.loading.fluids import fluid_cases
from lithocube.workflows.loading.inputs import load_inputs
from lithocube.workflows.loading.log_edits import with_logs
from lithocube.workflows.loading.prediction import predict_shear

sys.path.insert(0, str(Path(__file__).parents[1]))
import wet_fields
from public_wells import FORCE_WELLS, boreas_project, force_project, qsi_project

LMR = Plane("lambda_rho", "mu_rho")
AVO_SCHEMES = (LmrAvoScheme, GradientAvoScheme)
UNSEEN_SEEDS = range(1000, 1050)  # The thresholds' constants were chosen on seeds below 100.
SHEAR_WELLS = {
    "QSI 2": "qsi/las/well_2.las",
    "QSI 5": "qsi/las/well_5.las",
    **{f"FORCE {name}": f"force2020/{name}.las" for name in FORCE_WELLS},
    "Boreas 1": "poseidon/boreas1/Boreas1Decim.las",
}


def rms(values):
    return float(np.sqrt(np.mean(np.square(values))))


def fluid_errors(data, clay_of_solid=False):
    """Ours less the file's, by fluid and log, at the sand samples; and how many were refused.

    The file's curves take clay as VSH / (1 - PHIE) of the solid, and Lithocube takes VSH itself.
    """
    how = FluidSubstitution(most_shale=0.2, water_left=0.0)
    path = data / "qsi/aadm/qsiwell2_frm_facies.csv"
    entry = WellEntry(str(path), conditioning=Conditioning(fluids=how))
    well = load_inputs(Project(wells=(entry,))).wells[0]
    theirs = np.genfromtxt(path, delimiter=",", names=True)
    cases, done, sand = well.fluid_cases, well.substituted, theirs["VSH"] <= 0.2
    if clay_of_solid:
        logs = with_logs(well.fine, vsh=np.minimum(theirs["VSH"] / (1 - theirs["PHIE"]), 1))
        in_sand = replace(how, most_shale=1.0, zone="Sand")
        cases, done, *_ = fluid_cases(logs, in_sand, RockModel(), {"Sand": ZoneMask.known(sand)})
    errors = {
        (fluid, log): (case.values(log) - theirs[f"{log}_FRM{fluid[0]}".upper()])[done]
        for fluid, case in cases.items()
        for log in ("vp", "vs", "rho")
    }
    return errors, int(np.count_nonzero(sand & ~done))


def shear_errors(data):
    """Predicted over measured Vs, less one, by well and method. Trends leave their well out."""
    steps = Conditioning(shale_volume=ShaleVolume())
    entries = [WellEntry(str(data / p), name=n, conditioning=steps) for n, p in SHEAR_WELLS.items()]
    wells = [well.fine for well in load_inputs(Project(wells=tuple(entries))).wells]
    errors = {}
    for well in wells:
        others = [other for other in wells if other is not well]
        line = fit_line(*(np.concatenate([w.values(n) for w in others]) for n in ("vp", "vs")))
        methods = (
            ShearPrediction(),
            ShearPrediction("mudrock"),
            ShearPrediction("trend", slope=line.slope, intercept=line.intercept),
        )
        ratios = np.array([predict_shear(well, how) / well.values("vs") - 1 for how in methods])
        errors[well.name] = ratios[:, np.isfinite(ratios).all(axis=0)]
    return errors


def drift_residuals(data):
    """Boreas 1, and checkshot less sonic time before and after, in each unbroken run of the log.

    The sonic is integrated here from Vp alone, and tied to the run's first checkshot.
    """
    well = load_inputs(boreas_project(data)).wells[0]
    md, tvd = well.raw.md, well.raw.position.tvd
    shot_md, shot_time = np.array(well.placement.time_depth.rows).T
    logged = np.flatnonzero(np.isfinite(well.raw.values("vp")))
    before, after = [], []
    for run in np.split(logged, np.flatnonzero(np.diff(logged) > 1) + 1):
        inside = (shot_md >= md[run[0]]) & (shot_md <= md[run[-1]])
        if inside.sum() >= 2:
            for found, logs in ((before, well.raw), (after, well.fine)):
                sonic = cumulative_trapezoid(2000 / logs.values("vp")[run], tvd[run], initial=0)
                misfit = shot_time[inside] - np.interp(shot_md[inside], md[run], sonic)
                found += (misfit - misfit[0]).tolist()
    return well, np.array(before), np.array(after)


def precision_recall(found, true):
    both = np.count_nonzero(found & true)
    return both / max(np.count_nonzero(found), 1), both / np.count_nonzero(true)


def _traces(path):
    with segyio.open(str(path), ignore_geometry=True) as cube:
        return cube.trace.raw[:]


def mining_on_demo(demo, folder, cuts="defaults", fluid="relative"):
    """Precision and recall of the exported cube, against the demo's true lithology.

    `cuts` is "defaults", "no wells" or "calibrated".
    """
    project = load_project(demo)
    code = {row.name: row.code for row in project.classes}
    inputs = load_inputs(replace(project, wells=()) if cuts == "no wells" else project)
    scheme = MiningScheme("Mined", fluid=fluid)
    if cuts == "calibrated":
        names = {"shale": "Shale", "gas": "Gas sand", "oil": "Oil sand", "water": "Brine sand"}
        scheme = calibrate_to_wells(
            scheme, TrainingData(inputs, inputs.project), {k: [code[n]] for k, n in names.items()}
        )
    else:
        scheme = scheme.fitted(TrainingData(inputs, inputs.project))
    output = folder / "mined.sgy"
    export_classes(replace(project, schemes=(scheme,), active_scheme=None), output, overwrite=True)
    found, true = _traces(output), _traces(demo.parent / "true_lithology.sgy")
    sands = [code[name] for name in ("Gas sand", "Oil sand", "Brine sand")]
    gas, true_gas = (found > 0) & (found % 10 == 1), true == code["Gas sand"]
    targets = {
        "Sand": (found > 0, np.isin(true, sands)),
        "Gas sand": (gas, true_gas),
        "Gas sand, coal left out": (gas & (true != code["Coal"]), true_gas),
    }
    return {name: (*precision_recall(*pair), pair[1].mean()) for name, pair in targets.items()}


def recalls_on_demo(demo, folder, scheme_name):
    """Of each class, in the exported cube, against the demo's true lithology."""
    project = replace(load_project(demo), active_scheme=scheme_name)
    export_classes(project, folder / "classes.sgy", overwrite=True)
    found, true = _traces(folder / "classes.sgy"), _traces(demo.parent / "true_lithology.sgy")
    return {row.name: np.mean(found[true == row.code] == row.code) for row in project.classes}


def avo_on_demo(demo, folder, scheme, with_wells=True):
    """The share of the cube flagged, and of the gas found, by a scheme that states nothing.

    Reflections lie at interfaces, so there a top of gas is found by a flag within two samples.
    """
    project = replace(load_project(demo), schemes=(scheme,), active_scheme=None)
    if not with_wells:
        project = replace(project, wells=())
    export_classes(project, folder / "avo.sgy", overwrite=True)
    flagged = _traces(folder / "avo.sgy") > 0
    gas_code = next(row.code for row in project.classes if row.name == "Gas sand")
    gas = _traces(demo.parent / "true_lithology.sgy") == gas_code
    if isinstance(scheme, LmrAvoScheme):
        return flagged.mean(), flagged[gas].mean()
    tops = gas & ~np.roll(gas, 1, axis=1)
    near_a_flag = np.any([np.roll(flagged, shift, axis=1) for shift in range(-2, 3)], axis=0)
    return flagged.mean(), near_a_flag[tops].mean()


def flagged_by_defaults(values):
    """The samples that each scheme calls an anomaly, or hydrocarbon, with no labels to go by."""

    def hydrocarbon(fluid, given):
        codes = MiningScheme("", fluid=fluid).with_cuts_from(given).classify(given, {})
        return (codes > 0) & (codes % 10 < 3)

    def anomalies(scheme):
        return scheme.with_background_of(values).classify(values, {}) > 0

    relative = {name: values[name] for name in ("relative_ip", "relative_is")}
    return {
        "AVO from LMR": anomalies(LmrAvoScheme("")),
        "Intercept and gradient": anomalies(GradientAvoScheme("")),
        "Mining, λρ": hydrocarbon("lambda_rho", values),
        "Mining, relative": hydrocarbon("relative", values),
        "Mining, relative volumes only": hydrocarbon("relative", relative),
    }


def mining_on_qsi(data, with_labels=False):
    """The same on QSI well 2, and the area under the curve of PC2 for sand against shale."""
    inputs = load_inputs(qsi_project(data))
    well, scheme = inputs.wells[0], MiningScheme("Mined")
    source = "upscaled" if with_labels else "logs"
    values = well.samples(scheme.attributes(), source).values
    if with_labels:
        scheme = calibrate_to_wells(
            scheme, TrainingData(inputs, inputs.project), {"water": [1], "oil": [2], "shale": [3]}
        )
    else:
        scheme = scheme.fitted(TrainingData(inputs, inputs.project))
    found, sand, pc2 = well.classify(scheme, source), well.labels < 3, scheme.components(values)[1]
    area = mannwhitneyu(pc2[sand], pc2[~sand]).statistic / (sand.sum() * (~sand).sum())
    targets = {
        "Sand": (found > 0, sand),
        "Oil sand (as gas or oil)": ((found > 0) & (found % 10 < 3), well.labels == 2),
    }
    return {n: (*precision_recall(*pair), pair[1].mean()) for n, pair in targets.items()}, area


def _suggested(inputs):
    zones = [zone.name for zone in inputs.project.zones]
    return suggest_polygons(TrainingData(inputs, inputs.project), LMR, zones)[0]


def _bayesian(inputs):
    return BayesScheme("Bayesian").fitted(TrainingData(inputs, inputs.project))


def _scores(inputs, fit):
    scores = score_scheme(inputs.wells, fit(inputs), "logs")
    return scores.training.balanced_accuracy, scores.blind.balanced_accuracy


def _left_out_in_turn(inputs, fit, prepare=lambda fold: fold):
    """[well, training or blind]."""
    results = []
    for blind in inputs.wells:
        wells = (
            dataclasses.replace(well, entry=replace(well.entry, blind=well is blind))
            for well in inputs.wells
        )
        results.append(_scores(prepare(dataclasses.replace(inputs, wells=tuple(wells))), fit))
    return np.array(results)


def _depth_zones(thickness):
    return tuple(
        Zone(f"{top} m", Boundary(z=top), Boundary(z=top + thickness), "depth")
        for top in range(1000, 2500, thickness)
    )


def _detrended(inputs, by_class):
    """Impedances moved to one depth along ln Z = a + b × TVDSS, fitted on the training wells."""
    samples, labels = pooled(training_wells(inputs), ("tvdss", "ip", "is"))
    kept = (labels > 0) & np.isfinite(sum(samples.values.values()))
    depth = samples.values["tvdss"][kept]
    levels = labels[kept, None] == np.unique(labels[kept]) if by_class else np.ones_like(depth)
    design = np.column_stack([depth, levels])
    slopes = {
        name: np.linalg.lstsq(design, np.log(samples.values[name][kept]))[0][0]
        for name in ("ip", "is")
    }

    def flattened(logs):
        below = logs.values("tvdss") - depth.mean()
        return with_logs(logs, **{n: logs.values(n) / np.exp(b * below) for n, b in slopes.items()})

    wells = (dataclasses.replace(well, logs=flattened(well.logs)) for well in inputs.wells)
    return dataclasses.replace(inputs, wells=tuple(wells))


def force_scores(data):
    project = force_project(data)
    inputs = load_inputs(project)
    results = {
        "Suggested polygons": _left_out_in_turn(inputs, _suggested),
        "Bayesian": _left_out_in_turn(inputs, _bayesian),
    }
    for thickness in (500, 250):
        zoned = load_inputs(replace(project, zones=_depth_zones(thickness)))
        results[f"Polygons by {thickness} m depth zones"] = _left_out_in_turn(zoned, _suggested)
    for words, by_class in (("of all samples", False), ("within classes", True)):
        results[f"Polygons, less the depth trend {words}"] = _left_out_in_turn(
            inputs, _suggested, lambda fold, by_class=by_class: _detrended(fold, by_class)
        )
    for share in (0.0, 0.6, 1.0):
        with patch.object(outlines, "_BROAD_SHARE", share):
            results[f"Polygons, Gaussian share {share:g}"] = _left_out_in_turn(inputs, _suggested)
    return results


def table(title, header, rows):
    def cell(value):
        return f"{value:.3f}" if isinstance(value, float) else str(value)

    print(f"### {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(cell, row)) + " |")
    print()


def report_conditioning(data):
    (errors, refused), (alike, _) = fluid_errors(data), fluid_errors(data, clay_of_solid=True)
    table(
        f"Fluid substitution: {errors['gas', 'vp'].size} samples, and {refused} refused",
        (
            "Fluid",
            "Vp error, RMS / largest (m/s)",
            "Largest with the file's clay fraction",
            "Largest Vs error (m/s)",
            "Largest density error (g/cm³)",
        ),
        [
            (
                fluid,
                f"{rms(errors[fluid, 'vp']):.1f} / {np.abs(errors[fluid, 'vp']).max():.1f}",
                np.abs(alike[fluid, "vp"]).max(),
                *(np.abs(errors[fluid, log]).max() for log in ("vs", "rho")),
            )
            for fluid in ("brine", "oil", "gas")
        ],
    )
    table(
        "Predicted shear: bias / RMS error, in % of the measured Vs",
        ("Well", "Samples", "Greenberg-Castagna", "Mudrock line", "Trend of the other wells"),
        [
            (name, e.shape[1], *(f"{100 * r.mean():+.1f} / {100 * rms(r):.1f}" for r in e))
            for name, e in shear_errors(data).items()
        ],
    )
    well, before, after = drift_residuals(data)
    change = np.abs(well.fine.values("vp") / well.raw.values("vp") - 1)
    middle, most = np.nanpercentile(100 * change, [50, 95])
    table(
        f"Drift at {after.size} checkshots of Boreas 1",
        ("Sonic", "Largest (ms)", "RMS (ms)", "Change of Vp: median / 95th percentile"),
        [
            ("As logged", np.abs(before).max(), rms(before), ""),
            ("Corrected", np.abs(after).max(), rms(after), f"{middle:.1f}% / {most:.1f}%"),
        ],
    )


def report_mining(data, demo, folder):
    (blind, area), (fitted, fitted_area) = mining_on_qsi(data), mining_on_qsi(data, True)
    on_demo = [
        ("Synthetic demo cube", f"{cuts}{words}", mining_on_demo(demo, folder, cuts, fluid))
        for cuts in ("no wells", "defaults", "calibrated")
        for fluid, words in (("relative", ""), ("lambda_rho", ", λρ"))
    ]
    cases = (
        *on_demo,
        ("QSI 2 logs", "no labels", blind),
        ("QSI 2 upscaled logs", "calibrated (training)", fitted),
    )
    table(
        "Data mining",
        ("Data", "Cut-offs", "Target", "Precision", "Recall", "Target's share of samples"),
        [(*case, target, *row) for *case, found in cases for target, row in found.items()],
    )
    print(f"AUC of PC2, sand against shale: {area:.2f}; calibrated, {fitted_area:.2f}.\n")


def report_demo(demo, folder):
    found = {name: recalls_on_demo(demo, folder, name) for name in ("LMR polygons", "Bayesian")}
    table(
        "Recall in the synthetic demo's cube",
        ("Scheme", "Mean", *found["Bayesian"]),
        [(name, np.mean([*each.values()]), *each.values()) for name, each in found.items()],
    )


def report_defaults(demo, folder):
    rows = []
    for kind in wet_fields.KINDS:
        found = [flagged_by_defaults(wet_fields.field(kind, seed).values) for seed in UNSEEN_SEEDS]
        shares = 100 * np.array([[mask.mean() for mask in each.values()] for each in found])
        rows.append((kind, *(f"{np.median(one):.1f} / {one.max():.1f}" for one in shares.T)))
    schemes = list(found[0])
    table("Flagged without pay: median / worst %", ("Synthetic field", *schemes), rows)

    rows = []
    for share in (0.01, 0.1):
        fields = [wet_fields.field("five wet rocks", seed, share) for seed in UNSEEN_SEEDS]
        recalls = [
            [mask[field.gas].mean() for mask in flagged_by_defaults(field.values).values()]
            for field in fields
        ]
        rows.append((f"{share:.0%}", *np.median(recalls, axis=0)))
    table("Median share of the gas samples flagged, among five wet rocks", ("Gas", *schemes), rows)
    table(
        "AVO defaults on the synthetic demo",
        ("Scheme", "Wells", "Cube flagged", "Gas found"),
        [
            (kind.title, words, *avo_on_demo(demo, folder, kind("AVO"), with_wells))
            for kind in AVO_SCHEMES
            for with_wells, words in ((True, "three"), (False, "none"))
        ],
    )


def report_scores(data):
    qsi = load_inputs(qsi_project(data))
    table(
        "Balanced accuracy on QSI well 2",
        ("Scheme", "Training"),
        [
            ("Suggested polygons", _scores(qsi, _suggested)[0]),
            ("Bayesian", _scores(qsi, _bayesian)[0]),
        ],
    )
    table(
        "Balanced accuracy on the FORCE wells, each left out in turn",
        ("Scheme", "Training mean", "Blind mean", *(f"Blind {name}" for name in FORCE_WELLS)),
        [(name, *s.mean(axis=0), *s[:, 1]) for name, s in force_scores(data).items()],
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", type=Path, default=os.environ.get("LITHOCUBE_TEST_DATA"))
    data = parser.parse_args().data
    if data is None or not data.is_dir():
        parser.error("name the folder of public data, or set LITHOCUBE_TEST_DATA")
    sys.stdout.reconfigure(encoding="utf-8")
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["LITHOCUBE_HOME"], folder = scratch, Path(scratch)
        report_conditioning(data.resolve())
        demo = make_demo(folder / "demo")[0]
        report_demo(demo, folder)
        report_mining(data.resolve(), demo, folder)
        report_defaults(demo, folder)
        report_scores(data.resolve())


if __name__ == "__main__":
    main()
