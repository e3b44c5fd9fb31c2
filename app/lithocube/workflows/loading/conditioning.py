"""Conditioning a well's logs. Files are never altered, and gaps stay gaps."""

import dataclasses
from collections.abc import Callable
from typing import Any

import numpy as np

from lithocube.base.errors import LithocubeError, require
from lithocube.project.conditioning import (
    Conditioning,
    Cut,
    DensityPrediction,
    FluidSubstitution,
    ShaleVolume,
    ShearPrediction,
)
from lithocube.rockphysics import empirical
from lithocube.rockphysics.attributes import Catalogue, describe
from lithocube.rockphysics.drift import Drift, calibrated_time, corrected_sonic, sonic_drift
from lithocube.rockphysics.log_filters import RunningMean, backus_average, median_filter, widened
from lithocube.rockphysics.rocks import FLUIDS, RockModel, substitute_fluid
from lithocube.survey.placement import Placement
from lithocube.survey.well import Well

ELASTIC = ("vp", "vs", "rho")
_LOWEST_VP_VS = np.sqrt(4 / 3)  # Below this the bulk modulus is negative.
_LARGE_SHIFT = 0.1


def with_logs(well: Well, **logs: np.ndarray) -> Well:
    return dataclasses.replace(well, logs={**well.logs, **logs})


def _rock_logs(well: Well) -> dict[str, np.ndarray]:
    return {n: log for n, log in well.logs.items() if describe(n).dimension or n == "vp_vs"}


def with_elastic(well: Well, **changed: np.ndarray) -> Well:
    """New Vp, Vs or density, and with them any impedance or ratio that the file holds.

    Otherwise such a log, being the shorter route to λρ and μρ, would hide the change.
    """
    others = _rock_logs(well).keys() - set(ELASTIC)
    if not others:
        return with_logs(well, **changed)
    before = {name: well.values(name) for name in ELASTIC if well.has(name)}
    logs = {**before, **changed}
    as_in_files = Catalogue()
    for name in others & as_in_files.reachable(changed.keys() | before.keys()):
        sources = as_in_files.plan([name], before | changed).sources
        new = as_in_files.derive([name], before | changed)[name]
        moved = np.zeros(well.md.shape, bool)
        for source in changed.keys() & sources.keys():
            moved |= changed[source] != well.values(source)
        logs[name] = np.where(moved & np.isfinite(new), new, well.logs[name])
    # A log that was derived until now no longer shows which predictions it rests on.
    inherited = {name: well.predicted_in((name,)) for name in before.keys() - well.logs.keys()}
    marks = well.predicted | {name: mask for name, mask in inherited.items() if mask.any()}
    return dataclasses.replace(with_logs(well, **logs), predicted=marks)


def needed(well: Well, name: str, purpose: str) -> np.ndarray:
    require(
        well.has(name),
        f"{purpose} needs {describe(name).label}, which well '{well.name}' lacks.",
        "Choose the curve in the well's settings, or leave this step out for the well.",
    )
    return well.values(name)


def fraction(values: np.ndarray) -> np.ndarray:
    """A volume fraction from 0 to 1, whether the curve is a fraction or in percent."""
    known = values[np.isfinite(values)]
    # An unclipped saturation passes 1.5 in tight rock, so that alone does not mean percent.
    percent = known.size and np.any(np.percentile(known, [50, 97]) > (1.5, 8))
    return np.clip(values / 100 if percent else values, 0, 1)


def passes(values: np.ndarray, cut: Cut) -> np.ndarray:
    low = -np.inf if cut.minimum is None else cut.minimum
    return (values >= low) & (values <= (np.inf if cut.maximum is None else cut.maximum))


def condition(
    well: Well,
    steps: Conditioning,
    placement: Placement,
    skipped: Callable[[LithocubeError, str], None] | None = None,
) -> Well:
    """Every step but fluid substitution and Backus averaging, which act on this result.

    A step that cannot be done raises, unless there is `skipped` to hear of it.
    """
    chain: list[tuple[str, Callable[[Well, Any], Well], object]] = [
        *(("Bad hole is not masked", _masked, cut) for cut in steps.good_hole),
        ("No median filter", _despiked, steps.median_length),
        ("No shale volume", _with_shale_volume, steps.shale_volume),
        ("No drift correction", correct_drift, steps.drift_correction and placement),
        ("No predicted density", _with_density, steps.density),
        ("No predicted shear", _with_shear, steps.shear),
    ]
    for outcome, step, setting in chain:
        try:
            well = step(well, setting) if setting else well
        except LithocubeError as error:
            if skipped is None:
                raise
            skipped(error, outcome)
    return well


def _masked(well: Well, cut: Cut) -> Well:
    values = needed(well, cut.curve, "Masking bad hole")
    bad = np.isfinite(values) & ~passes(values, cut)
    return with_logs(well, **{n: np.where(bad, np.nan, v) for n, v in _rock_logs(well).items()})


def _despiked(well: Well, length: float) -> Well:
    logs = {name: median_filter(well.md, log, length) for name, log in _rock_logs(well).items()}
    return with_logs(well, **logs)


def _with_shale_volume(well: Well, how: ShaleVolume) -> Well:
    gamma = needed(well, "gr", "Shale volume")
    require(np.isfinite(gamma).any(), f"The gamma ray of well '{well.name}' is empty.")
    low, high = np.nanpercentile(gamma, [5, 95])
    ends = (low if how.clean is None else how.clean, high if how.shale is None else how.shale)
    return with_logs(well, vsh=empirical.shale_volume(gamma, *ends, how.method))


def _with_density(well: Well, how: DensityPrediction) -> Well:
    purpose = "Gardner's density"
    share = {"shale": 1.0, "sandstone": 0.0}.get(how.rock)
    mix = fraction(needed(well, "vsh", purpose)) if share is None else share
    return _filled(well, "rho", empirical.gardner_density(needed(well, "vp", purpose), mix))


def _with_shear(well: Well, how: ShearPrediction) -> Well:
    return _filled(well, "vs", predict_shear(well, how))


def predict_shear(well: Well, how: ShearPrediction) -> np.ndarray:
    """Vs at every sample with Vp; NaN where the relation gives no possible rock."""
    vp = needed(well, "vp", "Predicting shear")
    if how.method != "greenberg-castagna":
        line = empirical.MUDROCK_LINE if how.method == "mudrock" else (how.slope, how.intercept)
        vs = empirical.shear_from_line(vp, *line)
    elif not how.mix_with_shale or how.rock == "shale":
        vs = empirical.greenberg_castagna(vp, {how.rock: 1.0})
    else:
        shale = fraction(needed(well, "vsh", "Greenberg-Castagna by shale volume"))
        vs = empirical.greenberg_castagna(vp, {how.rock: 1 - shale, "shale": shale})
    possible = (vs >= describe("vs").plausible[0]) & (vs * _LOWEST_VP_VS < vp)
    require(
        possible.any(),
        f"In well '{well.name}' this relation gives no possible shear velocity.",
        "Check the P velocity, and that a trend's intercept is in m/s.",
    )
    return np.where(possible, vs, np.nan)


def _filled(well: Well, name: str, prediction: np.ndarray) -> Well:
    measured = well.values(name)
    filled = with_elastic(well, **{name: np.where(np.isnan(measured), prediction, measured)})
    logs, marks = dict(filled.logs), dict(filled.predicted)
    for other in _rock_logs(filled):
        known = well.logs[other] if other in well.logs else well.values(other)
        gained = np.isnan(known) & np.isfinite(logs[other])
        logs[other] = np.where(gained, logs[other], known)
        if other == name or gained.any():
            marks[other] = marks.get(other, gained) | gained
    return dataclasses.replace(filled, logs=logs, predicted=marks)


def _sonic_and_shots(
    well: Well, placement: Placement
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """TVD and Vp of the log, and TVD and time of the checkshots."""
    table = placement.time_depth
    require(
        table,
        f"Drift correction needs checkshots, which well '{well.name}' lacks.",
        "Add a time-depth table, or leave this step out for the well.",
    )
    assert table is not None
    path, vp = placement.path(), needed(well, "vp", "Drift correction")
    tvd = path.at(well.md)[2]
    require(np.isfinite(vp).sum() >= 2, f"Well '{well.name}' has no sonic log to correct.")
    depth, time = np.array(table.rows, np.float64).T
    if table.depth == "md":
        depth = path.at(depth)[2]
    elif table.depth == "tvdss":
        require(placement.datum is not None, "Checkshots in TVDSS need the well's datum elevation.")
        depth = depth + (placement.datum or 0)
    require(
        np.all(np.diff(tvd[np.isfinite(vp)]) > 0) and np.all(np.diff(depth) > 0),
        "Drift correction needs a well that only goes down.",
    )
    return tvd, vp, depth, time


def measure_drift(well: Well, placement: Placement) -> Drift:
    return sonic_drift(*_sonic_and_shots(well, placement))


def correct_drift(well: Well, placement: Placement) -> Well:
    """Shift the slowness between checkshots so that the integrated sonic passes through them."""
    tvd, logged, depth, time = _sonic_and_shots(well, placement)
    vp = corrected_sonic(tvd, logged, depth, time)
    twt = calibrated_time(tvd, vp, depth, time) + placement.time_shift
    twt = np.where(np.isfinite(twt), twt, well.place.get("twt", np.nan))
    notes = well.notes
    if count := np.count_nonzero(np.abs(vp / logged - 1) > _LARGE_SHIFT):
        notes += (
            f"Drift correction changes Vp by over {_LARGE_SHIFT:.0%} at {count} samples, and λρ "
            "with it. Check the checkshots for noisy picks.",
        )
    place = {**well.place, "twt": twt}
    return dataclasses.replace(with_elastic(well, vp=vp), place=place, notes=notes)


def upscale(well: Well, length: float | None) -> Well:
    """Backus averages of the velocities and density; a running mean of impedance-only logs."""
    if not length:
        return well
    # Where density is missing, a log keeps its plain mean rather than vanish.
    mean = RunningMean(well.md, length / 2, length / 2)
    smooth = with_logs(well, **{name: mean(log) for name, log in _rock_logs(well).items()})
    if well.has("rho"):
        vp, vs, rho = (well.values(name) for name in ELASTIC)
        averaged = zip(ELASTIC, backus_average(well.md, vp, vs, rho, length), strict=True)
        changed = {
            name: np.where(np.isnan(average), smooth.values(name), average)
            for name, average in averaged
            if well.has(name)
        }
        smooth = with_elastic(smooth, **changed)
    predicted = {n: widened(well.md, mask, length / 2) for n, mask in smooth.predicted.items()}
    return dataclasses.replace(smooth, predicted=predicted)


def fluid_cases(
    well: Well, how: FluidSubstitution, model: RockModel, zone: np.ndarray
) -> tuple[dict[str, Well], np.ndarray, int]:
    """The well with each fluid, where it was substituted, and how many samples refused it."""
    purpose = "Fluid substitution"
    logs = {name: needed(well, name, purpose) for name in ELASTIC}
    shale = fraction(needed(well, "vsh", purpose))
    water = fraction(needed(well, how.saturation_curve, purpose)) if how.saturation_curve else 1.0
    mineral, _, grain_density = model.solid(how.rock, shale)
    before = model.pore_fluid(how.in_place, water)
    if how.porosity_curve:
        porosity = fraction(needed(well, how.porosity_curve, purpose))
    else:
        porosity = (grain_density - logs["rho"]) / (grain_density - before[1])
    chosen = zone & (shale <= how.most_shale) & np.isfinite(sum(logs.values()) + porosity + water)
    cases, done = dict[str, Well](), chosen
    for fluid in FLUIDS:
        after = model.pore_fluid(fluid, how.water_left)
        changed = substitute_fluid(logs, porosity, mineral, before, after)
        done = chosen & np.isfinite(changed["vp"])
        cases[fluid] = with_elastic(
            well, **{n: np.where(done, changed[n], logs[n]) for n in ELASTIC}
        )
    return cases, done, int((chosen & ~done).sum())
