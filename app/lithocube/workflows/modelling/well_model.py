"""A well's angle gathers, as logged and with each pore fluid, beside the stacks there."""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.progress import SILENT, Monitor
from lithocube.inversion.gathers import Gather, model_gather
from lithocube.inversion.logs import TimeLogs, cell_for, logs_in_time
from lithocube.inversion.wavelets import ricker
from lithocube.project.tie import Tie
from lithocube.project.view import WIDEST_ANGLE
from lithocube.rockphysics.units import METRES_PER_KILOMETRE
from lithocube.survey.well import Well
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.loading.wells import PreparedWell
from lithocube.workflows.modelling.advice import Advice, Step, advice_on_logs, obstacles
from lithocube.workflows.modelling.stacks import Calibration, StacksAtWell, calibrate

AS_LOGGED = "logs"  # The other cases are named for their fluid.
ANGLES = np.arange(WIDEST_ANGLE + 1, dtype=np.float64)  # Every degree.
_RICKER_STEP = 1.0  # ms


class WellModel(NamedTuple):
    name: str
    gathers: dict[str, Gather]  # By case. Empty if the well cannot be modelled: see `advice`.
    advice: tuple[Advice, ...]
    stacks: StacksAtWell | None = None
    ricker_hz: float | None = None  # None if the wavelets are the tie's.


def model_well(
    inputs: Inputs,
    well: PreparedWell,
    tie: Tie,
    ricker_hz: float | None = None,
    monitor: Monitor = SILENT,
) -> WellModel:
    """With the tie's wavelets, unless there are none or `ricker_hz` asks for a Ricker wavelet."""
    if lacking := obstacles(well):
        return WellModel(well.name, {}, tuple(lacking))

    calibration = _calibration(inputs, well, tie, ricker_hz, monitor)
    wavelets = calibration.wavelets
    if not wavelets:
        ricker_hz = ricker_hz or tie.ricker_hz
        wavelets = {0.0: ricker(ricker_hz, _RICKER_STEP)}

    cell = cell_for(min(wavelet.step for wavelet in wavelets.values()))
    cases = _cases_in_time(well, cell)
    if AS_LOGGED not in cases:
        words = f"{well.name} has sonic, shear, density and time together at too few samples."
        return WellModel(well.name, {}, (Advice(words, Step.SHEAR),))

    gathers = {}
    for case, logs in cases.items():
        monitor.check()
        gathers[case] = model_gather(logs, ANGLES, wavelets)
    advice = (*calibration.advice, *advice_on_logs(well, cases[AS_LOGGED]))
    return WellModel(well.name, gathers, advice, calibration.stacks, ricker_hz)


def _calibration(
    inputs: Inputs, well: PreparedWell, tie: Tie, ricker_hz: float | None, monitor: Monitor
) -> Calibration:
    if ricker_hz is None:
        return calibrate(inputs, tie, well.name, monitor)
    words = "The stacks are compared only with the tied wavelet, which has their phase and gains."
    return Calibration({}, None, [Advice(words, is_warning=False)] if tie.wavelets else [])


def _cases_in_time(well: PreparedWell, cell: float) -> dict[str, TimeLogs]:
    """All keep the well's own times, so that one time is one boundary in every case."""
    twt = well.logs.position.twt
    wells = {AS_LOGGED: well.logs}
    if (well.substituted & np.isfinite(twt)).any():
        wells |= well.fluid_cases
    in_time = {case: _in_time(logs, twt, cell) for case, logs in wells.items()}
    return {case: logs for case, logs in in_time.items() if logs is not None}


def _in_time(well: Well, twt: Floats, cell: float) -> TimeLogs | None:
    """A gap in one log is a gap in all. Bridged alone, it would make up a Vp/Vs."""
    vp = well.values("vp") / METRES_PER_KILOMETRE
    vs = well.values("vs") / METRES_PER_KILOMETRE
    density = np.where(np.isfinite(vp + vs), well.values("rho"), np.nan)
    return logs_in_time(twt, vp * density, vs * density, density, cell)


def strongest_time(model: WellModel) -> float:
    """Where gas changes the gather most, or else the strongest reflection at normal incidence."""
    logged = model.gathers[AS_LOGGED]
    amplitudes = logged.traces[0]
    gas = model.gathers.get("gas")
    brine = model.gathers.get("brine")
    if gas and brine and gas.z == brine.z == logged.z:
        amplitudes = gas.traces[0] - brine.traces[0]
    strengths = np.nan_to_num(np.abs(amplitudes))
    if logged.is_whole.any():
        strengths[~logged.is_whole] = -1
    return float(logged.z.values[np.argmax(strengths)])
