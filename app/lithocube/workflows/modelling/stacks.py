"""The tie's wavelets, and the stacks at a well on the scale of reflection coefficients."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.inversion.wavelets import Wavelet
from lithocube.project.tie import Tie
from lithocube.survey.grid import Axis
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.modelling.advice import Advice, Step
from lithocube.workflows.ties.records import blind_wells, read_records
from lithocube.workflows.ties.results import SurveyTie, WaveletFit, WellTie
from lithocube.workflows.ties.stacks import FULL_STACK, stack_angles
from lithocube.workflows.ties.tying import tie_as_it_is
from lithocube.workflows.ties.verdicts import verdict

_FINER = 8  # Steps that a sample is cut into, so that straight lines between them lose nothing.
_SPLINE_ORDER = 5


@dataclass(frozen=True, eq=False)
class StacksAtWell:
    """Each is divided by its gain, so that it compares with the others and with a gather."""

    angles: tuple[float, ...]
    z: Axis  # Finer than the stacks' own samples.
    traces: Floats  # [stack, sample], along the well's path. NaN is no data.

    @staticmethod
    def of(angles: tuple[float, ...], z: Axis, traces: Floats) -> "StacksAtWell":
        """Interpolated by a spline, so that a peak between two samples keeps its height."""
        from scipy.ndimage import zoom

        fine_z = Axis(z.start, z.step / _FINER, (z.count - 1) * _FINER + 1)
        stretch = fine_z.count / z.count
        fine = [zoom(trace, stretch, order=_SPLINE_ORDER) for trace in np.nan_to_num(traces)]
        straight = [np.interp(fine_z.values, z.values, trace) for trace in traces]
        live_only = np.where(np.isnan(straight), np.nan, fine)
        return StacksAtWell(angles, fine_z, live_only)

    def amplitudes_at(self, time: float) -> Floats:
        """Of each stack; NaN where it has no data."""
        times = self.z.values
        return np.array([np.interp(time, times, trace, np.nan, np.nan) for trace in self.traces])


class Calibration(NamedTuple):
    wavelets: dict[float, Wavelet]  # By angle, each with a peak of 1. Empty without a tie.
    stacks: StacksAtWell | None
    advice: list[Advice]


def calibrate(inputs: Inputs, tie: Tie, well_name: str, monitor: Monitor) -> Calibration:
    """With the project's phase and shifts. Gains are fitted afresh, so that none is stale."""
    if not stack_angles(inputs.project):
        return _without_tie(Advice("There is no stack to compare with.", is_warning=False))
    if not tie.wavelets:
        return _without_tie(Advice("Tie the wells to compare with the stacks.", Step.TIE))
    try:
        records = read_records(inputs, monitor)
        survey = tie_as_it_is(records.wells, tie, blind_wells(inputs.project))
    except LithocubeError as error:
        return _without_tie(Advice(f"The tie cannot be used. {error}", Step.TIE))

    wavelets = _unit_wavelets(survey)
    if well_name not in survey.wells:
        reason = (records.skipped | survey.skipped)[well_name]
        return Calibration(wavelets, None, [Advice(f"The stacks are not shown. {reason}")])
    well = survey.wells[well_name]
    return Calibration(wavelets, _scaled_stacks(well), _advice_on_tie(well, tie))


def _without_tie(advice: Advice) -> Calibration:
    return Calibration({}, None, [advice])


def _rotated_shapes(fit: WaveletFit) -> list[Wavelet]:
    return [shape.rotated(fit.phase) for shape in fit.shapes]


def _unit_wavelets(survey: SurveyTie) -> dict[float, Wavelet]:
    pairs = zip(survey.angles, _rotated_shapes(survey.fit), strict=True)
    return {angle: wavelet.scaled(1 / wavelet.peak) for angle, wavelet in pairs}


def _scaled_stacks(well: WellTie) -> StacksAtWell:
    peaks = [wavelet.peak for wavelet in _rotated_shapes(well.fit)]
    scales = np.multiply(well.fit.gains, peaks)
    scales[scales == 0] = np.nan
    record = well.record
    return StacksAtWell.of(record.angles, record.z, record.traces(well.shift) / scales[:, None])


def _advice_on_tie(well: WellTie, tie: Tie) -> list[Advice]:
    name = well.record.name
    found = []
    if tie.well(name) is None:
        found.append(Advice(f"{name} is not tied, so its times may be off.", Step.TIE))
    elif not well.reliable:
        found.append(Advice(f"The tie is {verdict(well.correlation, well.chance)}", Step.TIE))
    if min(well.fit.gains) < 0:
        found.append(Advice("A stack with a negative gain is drawn reversed.", Step.TIE))
    if FULL_STACK in well.record.angles:
        found.append(Advice("The full stack mixes angles, and is drawn at 0°.", is_warning=False))
    return found
