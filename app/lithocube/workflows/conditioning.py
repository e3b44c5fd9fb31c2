"""Conditioning a well's logs. Files are never altered, and gaps stay gaps."""

import dataclasses
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from lithocube.base.errors import require
from lithocube.project.conditioning import Conditioning, Cut, FluidSubstitution, ShearPrediction
from lithocube.rockphysics import empirical
from lithocube.rockphysics.attributes import describe
from lithocube.rockphysics.log_filters import (
    backus_average,
    median_filter,
    running_mean,
    sonic_time,
)
from lithocube.rockphysics.rocks import FLUIDS, RockModel, substitute_fluid
from lithocube.survey.placement import Placement
from lithocube.survey.well import Well

ELASTIC = ("vp", "vs", "rho")
_DRIFT_ROUNDS = 4


def with_logs(well: Well, **logs: np.ndarray) -> Well:
    return dataclasses.replace(well, logs={**well.logs, **logs})


def _rock_logs(well: Well) -> dict[str, np.ndarray]:
    return {n: log for n, log in well.logs.items() if describe(n).dimension or n == "vp_vs"}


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
    return np.clip(values / 100 if known.size and np.percentile(known, 90) > 1.5 else values, 0, 1)


def passes(values: np.ndarray, cut: Cut) -> np.ndarray:
    low = -np.inf if cut.minimum is None else cut.minimum
    return (values >= low) & (values <= (np.inf if cut.maximum is None else cut.maximum))


def passes_all(well: Well, cuts: Iterable[Cut]) -> np.ndarray:
    kept = np.ones(well.md.shape, bool)
    for cut in cuts:
        kept &= passes(well.values(cut.curve), cut)
    return kept


def condition(well: Well, steps: Conditioning, placement: Placement) -> Well:
    """Every step but fluid substitution and Backus averaging, which act on this result."""
    for cut in steps.good_hole:
        values = needed(well, cut.curve, "Masking bad hole")
        bad = np.isfinite(values) & ~passes(values, cut)
        well = with_logs(well, **{n: np.where(bad, np.nan, v) for n, v in _rock_logs(well).items()})
    if length := steps.median_length:
        filtered = {n: median_filter(well.md, v, length) for n, v in _rock_logs(well).items()}
        well = with_logs(well, **filtered)
    if shale := steps.shale_volume:
        gamma = needed(well, "gr", "Shale volume")
        require(np.isfinite(gamma).any(), f"The gamma ray of well '{well.name}' is empty.")
        low, high = np.nanpercentile(gamma, [5, 95])
        ends = (
            low if shale.clean is None else shale.clean,
            high if shale.shale is None else shale.shale,
        )
        well = with_logs(well, vsh=empirical.shale_volume(gamma, *ends, shale.method))
    if steps.drift_correction:
        well = correct_drift(well, placement)
    if steps.density:
        purpose = "Gardner's density"
        share = {"shale": 1.0, "sandstone": 0.0}.get(steps.density.rock)
        mix = fraction(needed(well, "vsh", purpose)) if share is None else share
        well = _filled(well, "rho", empirical.gardner_density(needed(well, "vp", purpose), mix))
    if steps.shear:
        well = _filled(well, "vs", predict_shear(well, steps.shear))
    return well


def predict_shear(well: Well, how: ShearPrediction) -> np.ndarray:
    vp = needed(well, "vp", "Predicting shear")
    if how.method != "greenberg-castagna":
        line = empirical.MUDROCK_LINE if how.method == "mudrock" else (how.slope, how.intercept)
        return empirical.shear_from_line(vp, *line)
    if not how.mix_with_shale or how.rock == "shale":
        return empirical.greenberg_castagna(vp, {how.rock: 1.0})
    shale = fraction(needed(well, "vsh", "Greenberg-Castagna by shale volume"))
    return empirical.greenberg_castagna(vp, {how.rock: 1 - shale, "shale": shale})


def _filled(well: Well, name: str, prediction: np.ndarray) -> Well:
    measured = well.values(name)
    predicted = np.isnan(measured) & np.isfinite(prediction)
    well = dataclasses.replace(well, predicted={**well.predicted, name: predicted})
    return with_logs(well, **{name: np.where(predicted, prediction, measured)})


class Drift(NamedTuple):
    """At each checkshot in the logged interval: its depth, and its time less the sonic's (ms)."""

    tvd: np.ndarray
    drift: np.ndarray
    sonic: np.ndarray  # Two-way time at every log sample, from the top of the sonic.


def measure_drift(well: Well, placement: Placement) -> Drift:
    table = placement.time_depth
    require(table, f"Drift correction needs checkshots, which well '{well.name}' lacks.")
    assert table is not None
    tvd = placement.path().at(well.md)[2]
    sonic = sonic_time(tvd, needed(well, "vp", "Drift correction"))
    logged = np.isfinite(sonic)
    require(np.all(np.diff(tvd[logged]) > 0), "Drift correction needs a well that only goes down.")
    depth, time = np.array(table.rows).T
    if table.depth == "md":
        depth = placement.path().at(depth)[2]
    elif table.depth == "tvdss":
        require(placement.datum is not None, "Checkshots in TVDSS need the well's datum elevation.")
        depth = depth + (placement.datum or 0)
    inside = (depth >= tvd[logged][0]) & (depth <= tvd[logged][-1])
    require(inside.sum() >= 2, f"Fewer than two checkshots lie within the sonic of '{well.name}'.")
    depth = depth[inside]
    return Drift(depth, time[inside] - np.interp(depth, tvd[logged], sonic[logged]), sonic)


def correct_drift(well: Well, placement: Placement) -> Well:
    """Shift the slowness between checkshots so that the integrated sonic passes through them."""
    tvd = placement.path().at(well.md)[2]
    # A shift leaks a little into the next interval, so the small remainder is corrected again.
    for _ in range(_DRIFT_ROUNDS):
        shots = measure_drift(well, placement)
        vp = well.values("vp")
        logged = np.isfinite(vp)
        shift = np.zeros_like(vp)
        shift[logged] = np.gradient(np.interp(tvd[logged], shots.tvd, shots.drift), tvd[logged])
        slowness = 2000 / vp + shift
        require(
            not np.any(slowness <= 2000 / 15000),
            f"The checkshots of '{well.name}' disagree so much with its sonic that the corrected "
            "velocity would be impossible.",
            "Check their units, and remove bad checkshots.",
        )
        well = with_logs(well, vp=2000 / slowness)
    shots = measure_drift(well, placement)
    time = shots.sonic + np.interp(tvd, shots.tvd, shots.drift) + placement.time_shift
    twt = np.where(np.isfinite(time), time, well.place.get("twt", np.nan))
    return dataclasses.replace(well, place={**well.place, "twt": twt})


def upscale(well: Well, length: float | None) -> Well:
    """Backus averages of the velocities and density; a running mean of impedance-only logs."""
    if not length:
        return well
    logs = {
        n: running_mean(well.md, v, length / 2, length / 2) for n, v in _rock_logs(well).items()
    }
    if well.has("vp") and well.has("rho"):
        vp, vs, rho = (well.values(name) for name in ELASTIC)
        averaged = dict(zip(ELASTIC, backus_average(well.md, vp, vs, rho, length), strict=True))
        for name in filter(well.has, ELASTIC):
            # Where density is missing, a velocity keeps its plain mean rather than vanish.
            logs[name] = np.where(np.isnan(rho), logs.get(name, np.nan), averaged[name])
    predicted = {
        name: running_mean(well.md, mask.astype(np.float64), length / 2, length / 2) > 0
        for name, mask in well.predicted.items()
    }
    return dataclasses.replace(with_logs(well, **logs), predicted=predicted)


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
        cases[fluid] = with_logs(well, **{n: np.where(done, changed[n], logs[n]) for n in ELASTIC})
    return cases, done, int((chosen & ~done).sum())
