"""The wavelets that suit some wells, once each has a shift."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError
from lithocube.inversion.logs import ASSUMED_VS_VP
from lithocube.inversion.reflectivity import reflectivity
from lithocube.inversion.ties.comparison import compare, fine_synthetics, ratio_or_zero
from lithocube.inversion.ties.record import WellRecord
from lithocube.inversion.wavelets import USUAL_LENGTH, Wavelet, ricker, statistical_wavelet
from lithocube.project.tie import Tie
from lithocube.workflows.ties.results import WaveletFit


class ShiftedWell(NamedTuple):
    record: WellRecord
    shift: float


def fit_wavelets(wells: Sequence[ShiftedWell], tie: Tie, phase: float) -> WaveletFit:
    vs_vp = _mean_vs_vp(wells, tie)
    shapes = _shapes(wells, tie, vs_vp)
    rotated = [shape.rotated(phase) for shape in shapes]
    return WaveletFit(shapes, phase, _gains(wells, tie, rotated, vs_vp), vs_vp)


def _in_window(well: ShiftedWell, tie: Tie, per_cell: Floats) -> Floats:
    """Rows on the cells of the logs, with NaN outside the well's window."""
    record = well.record
    samples = record.z.nearest(record.logs.z.values + well.shift)
    inside = (samples >= 0) & record.window(well.shift, tie.window)[samples]
    return np.where(inside, per_cell, np.nan)


def _mean_vs_vp(wells: Sequence[ShiftedWell], tie: Tie) -> float:
    ratios = []
    for well in wells:
        if well.record.logs.has_shear:
            ln_ip, ln_is, _ = well.record.logs.values
            ratios.append(_in_window(well, tie, np.exp(ln_is - ln_ip)))
    return float(np.nanmean(np.concatenate(ratios))) if ratios else ASSUMED_VS_VP


def _shapes(wells: Sequence[ShiftedWell], tie: Tie, vs_vp: float) -> tuple[Wavelet, ...]:
    """One for each stack, at the seismic's interval."""
    first = wells[0].record
    if tie.wavelet == "ricker":
        return (ricker(tie.ricker_hz, first.z.step),) * len(first.angles)
    if tie.wavelet == "loaded":
        return tuple(_loaded(tie, angle, first.z.step) for angle in first.angles)
    return _statistical(wells, tie, vs_vp)


def _loaded(tie: Tie, angle: float, step: float) -> Wavelet:
    loaded = tie.loaded_for(angle)
    if loaded is None:
        raise LithocubeError(
            f"No wavelet is loaded for the stack at {angle:g}°.",
            "Load one, or use a statistical or Ricker wavelet.",
        )
    wavelet = loaded.wavelet()
    # A rotation spreads a wavelet out, so a short one is given room.
    return wavelet.scaled(1 / wavelet.peak).padded(USUAL_LENGTH).resampled(step)


def _statistical(wells: Sequence[ShiftedWell], tie: Tie, vs_vp: float) -> tuple[Wavelet, ...]:
    traces = []
    reflectivities = []
    for well in wells:
        record = well.record
        window = record.window(well.shift, tie.window)
        traces.append(np.where(window, record.traces(well.shift), np.nan))
        rows = reflectivity(record.logs.values, record.angles, vs_vp)
        reflectivities.append(_in_window(well, tie, rows))

    first = wells[0].record
    return tuple(
        statistical_wavelet(
            [rows[stack] for rows in traces],
            first.z.step,
            [rows[stack] for rows in reflectivities],
            first.logs.z.step,
            tie.wavelet_length,
        )
        for stack in range(len(first.angles))
    )


def _gains(
    wells: Sequence[ShiftedWell], tie: Tie, wavelets: Sequence[Wavelet], vs_vp: float
) -> tuple[float, ...]:
    """By least squares, over all the wells at once: no single trace is normalised."""
    products = np.zeros(len(wavelets))
    energies = np.zeros(len(wavelets))
    for record, shift in wells:
        fine = fine_synthetics(record, wavelets, vs_vp)
        traces, synthetics = compare(record, fine, shift, tie.window).centred()
        products += (traces * synthetics).sum(axis=1)
        energies += (synthetics**2).sum(axis=1)
    return tuple(ratio_or_zero(products, energies).tolist())
