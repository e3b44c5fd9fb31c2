"""Tying wells: one phase for the survey, a wavelet for each stack, and a shift for each well.

A blind well gives nothing to the wavelets, the phase, the gains or Vs/Vp. It gets only its own
shift. Nothing here reads a file.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError, require
from lithocube.base.progress import SILENT, Monitor
from lithocube.base.values import replace
from lithocube.inversion.ties.record import WellRecord
from lithocube.inversion.ties.scan import ShiftScan, shifts_about
from lithocube.project.edits import change_wells
from lithocube.project.model import Project, WellEntry
from lithocube.project.tie import StackWavelet, Tie, TiedWell
from lithocube.survey.placement import Placement
from lithocube.workflows.ties.fitting import ShiftedWell, fit_wavelets
from lithocube.workflows.ties.results import SurveyTie, WaveletFit, WellTie, phases_to_try

_SHORTEST_WINDOW = 40.0  # ms: about one cycle.
_FEWEST_SAMPLES = 8
_FLAT_LOG = 1e-6  # The range of ln Ip and ln Is below which there is nothing to reflect.
_SEARCH_PASSES = 2  # The wavelets depend on the windows, which move with the shifts.
_SAVED_DECIMALS = 6


class _Plan(NamedTuple):
    """What is to be found for one well."""

    record: WellRecord
    shift: float  # The one to keep, or to search about.
    searches: bool
    start_shift: float | None  # As in `TiedWell`.


def tie_wells(
    records: Sequence[WellRecord],
    tie: Tie,
    blind: Collection[str] = (),
    monitor: Monitor = SILENT,
) -> SurveyTie:
    """Search for the phase, unless the settings hold it, and for every well's shift."""
    plans = [_searched(record, tie) for record in records]
    return _carry_out(plans, tie, blind, not tie.hold_phase, monitor)


def tie_as_it_is(records: Sequence[WellRecord], tie: Tie, blind: Collection[str] = ()) -> SurveyTie:
    """With the shifts and the phase that the project has. Only shapes and gains are fitted."""
    plans = [_kept(record, tie) for record in records]
    return _carry_out(plans, tie, blind, False, SILENT)


def standing_tie(records: Sequence[WellRecord], tie: Tie, blind: Collection[str] = ()) -> SurveyTie:
    """The saved phase and shifts, and a search for whatever is not saved.

    What a blind well had a part in counts as not saved. A shift that was set by hand is kept.
    """
    angles = {angle for record in records for angle in record.angles}
    is_of_these_stacks = angles <= {wavelet.angle for wavelet in tie.wavelets}
    holds = is_of_these_stacks and not set(blind) & set(tie.fitted_to)
    plans = []
    for record in records:
        kept = _kept(record, tie)
        is_saved = tie.well(record.name) is not None
        stands = is_saved and (holds or kept.start_shift is None)
        plans.append(kept if stands else _searched(record, tie))
    return _carry_out(plans, tie, blind, not (holds or tie.hold_phase), SILENT)


def _kept(record: WellRecord, tie: Tie) -> _Plan:
    saved = tie.well(record.name)
    start_shift = saved.start_shift if saved and saved.shift == record.shift else None
    return _Plan(record, record.shift, False, start_shift)


def _searched(record: WellRecord, tie: Tie) -> _Plan:
    """A shift that an earlier search found is searched for from where that one began.

    Otherwise every run could walk a poor tie further, and a blind well would have a part in the
    others' starting points.
    """
    earlier_start = _kept(record, tie).start_shift
    start = record.shift if earlier_start is None else earlier_start
    return _Plan(record, start, True, start)


def _carry_out(
    all_plans: Sequence[_Plan],
    tie: Tie,
    blind: Collection[str],
    searches_phase: bool,
    monitor: Monitor,
) -> SurveyTie:
    plans, skipped = _with_windows(all_plans, tie)
    fitted = _wells_to_fit(plans, blind)
    phases = phases_to_try(tie) if searches_phase else np.array([tie.phase])
    fit, shifts = _fit_survey(fitted, tie, phases, monitor)

    wells = {}
    for plan in plans:
        monitor.check()
        name = plan.record.name
        shift = shifts[name] if name in shifts else _own_shift(plan, tie, fit)
        wells[name] = WellTie(plan.record, shift, plan.start_shift, name in blind, fit, tie)
    searched = frozenset(plan.record.name for plan in plans if plan.searches)
    return SurveyTie(fit, tie, wells, tuple(shifts), skipped, searches_phase, searched)


def _with_windows(
    plans: Sequence[_Plan], tie: Tie
) -> tuple[list[_Plan], dict[str, LithocubeError]]:
    """The wells that have something to compare, and why each other has not."""
    usable = []
    skipped = {}
    for plan in plans:
        try:
            require_window(plan.record, plan.shift, tie)
            usable.append(plan)
        except LithocubeError as error:
            skipped[plan.record.name] = error
    if not usable:
        raise nothing_to_tie(skipped)
    return usable, skipped


def nothing_to_tie(skipped: Mapping[str, LithocubeError]) -> LithocubeError:
    if not skipped:
        return LithocubeError("The project has no well to tie.", "Add one with a sonic log.")
    reasons = " ".join(f"{name}: {error}" for name, error in skipped.items())
    return LithocubeError("No well can be tied.", reasons)


def require_window(record: WellRecord, shift: float, tie: Tie) -> None:
    """Raise unless logs and traces overlap for long enough, and both vary there."""
    least = max(_SHORTEST_WINDOW / record.z.step, _FEWEST_SAMPLES)
    logs = record.logs.shifted(shift)
    extent = f"{logs.z.start:.0f} to {logs.z.stop:.0f} ms"
    require(
        np.count_nonzero(logs.covers(record.z.values)) >= least,
        f"Too little of its logs, at {extent}, is within the stacks' "
        f"{record.z.start:g} to {record.z.stop:g} ms.",
        "Check its time-depth table, and the stacks' start time.",
    )
    require(
        np.count_nonzero(record.window(shift, None)) >= least,
        f"Along its logs, at {extent}, a stack is dead, muted or missing.",
        "Check its position, or pin it to a live trace nearby.",
    )
    window = record.window(shift, tie.window)
    require(
        np.count_nonzero(window) >= least,
        f"Too little of its logs, at {extent}, is within the tie's window.",
        "Widen the window.",
    )
    cells = logs.z.nearest(record.z.values[window])
    require(
        np.ptp(logs.values[:2, cells], axis=1).max() > _FLAT_LOG,
        "Its logs are constant within the window, so they reflect nothing.",
        "Check which of its curves are read.",
    )
    require(
        np.ptp(record.traces(shift)[:, window], axis=1).all(),
        "A stack is constant along its logs.",
        "Check that the volume holds seismic amplitudes.",
    )


def _wells_to_fit(plans: Sequence[_Plan], blind: Collection[str]) -> list[_Plan]:
    """A stand-in for a log would bias the gains, so such wells count only if all need one."""
    sighted = [plan for plan in plans if plan.record.name not in blind]
    require(
        sighted,
        "Every well that can be tied is blind, so none is left to give a wavelet.",
        "Let at least one well take part.",
    )

    def completeness(plan: _Plan) -> tuple[bool, bool]:
        return plan.record.logs.has_shear, plan.record.logs.has_impedance

    best = max(completeness(plan) for plan in sighted)
    return [plan for plan in sighted if completeness(plan) == best]


def _scan(plan: _Plan, tie: Tie) -> ShiftScan:
    reach = tie.max_shift if plan.searches else 0
    return ShiftScan(plan.record, shifts_about(plan.shift, reach), tie.window)


def _fit_survey(
    plans: Sequence[_Plan], tie: Tie, phases: Floats, monitor: Monitor
) -> tuple[WaveletFit, dict[str, float]]:
    wells = [ShiftedWell(plan.record, plan.shift) for plan in plans]
    fit = fit_wavelets(wells, tie, float(phases[0]))
    if phases.size > 1 or any(plan.searches for plan in plans):
        scans = [_scan(plan, tie) for plan in plans]
        for done in range(_SEARCH_PASSES):
            monitor.step(done / _SEARCH_PASSES)
            phase, wells = _best_together(scans, fit, phases)
            fit = fit_wavelets(wells, tie, phase)
    return fit, {well.record.name: well.shift for well in wells}


def _best_together(
    scans: Sequence[ShiftScan], fit: WaveletFit, phases: Floats
) -> tuple[float, list[ShiftedWell]]:
    """The phase at which the wells, each at its own best shift, correlate best.

    A well counts by the length of its window.
    """
    maps = [scan.correlations(fit.shapes, fit.vs_vp, phases) for scan in scans]
    total = np.zeros(phases.size)
    for scan, scores in zip(scans, maps, strict=True):
        total += scan.counts.max() * np.nanmax(scores, axis=0)
    best = int(np.argmax(total))

    wells = []
    for scan, scores in zip(scans, maps, strict=True):
        shift = float(scan.shifts[np.nanargmax(scores[:, best])])
        wells.append(ShiftedWell(scan.record, shift))
    return float(phases[best]), wells


def _own_shift(plan: _Plan, tie: Tie, fit: WaveletFit) -> float:
    return fit.best_shift(_scan(plan, tie)) if plan.searches else plan.shift


def with_tie(project: Project, survey: SurveyTie) -> Project:
    """The project with the tie's settings, wavelets and shifts. Its wells must have names."""

    def shifted(entry: WellEntry) -> WellEntry:
        assert entry.name is not None
        placement = entry.placement or Placement()
        shift = survey.wells[entry.name].shift
        return replace(entry, placement=replace(placement, time_shift=shift))

    return replace(change_wells(project, survey.wells, shifted), tie=_saved(survey))


def _saved(survey: SurveyTie) -> Tie:
    before = survey.settings
    wells = {well.name: well for well in before.wells}
    for name, well in survey.wells.items():
        # One that was neither searched for nor moved by hand is still to be tied.
        if well.start_shift is not None or name in wells:
            wells[name] = TiedWell(name, well.shift, well.start_shift)
    # A phase or a shift that is kept still owes something to the wells that it was found with.
    found_before = {well.name for well in before.wells if well.start_shift is not None}
    keeps_phase = not (survey.searched_phase or before.hold_phase)
    keeps_shifts = bool(found_before - survey.searched_wells)
    earlier_wells = before.fitted_to if keeps_phase or keeps_shifts else ()
    return replace(
        before,
        phase=survey.phase,
        wavelets=_saved_wavelets(survey),
        fitted_to=tuple(dict.fromkeys((*earlier_wells, *survey.fitted_to))),
        wells=tuple(wells.values()),
    )


def _saved_wavelets(survey: SurveyTie) -> tuple[StackWavelet, ...]:
    fit = survey.fit
    saved = []
    for angle, shape, gain in zip(survey.angles, fit.shapes, fit.gains, strict=True):
        # Adding zero turns a rounded −0.0 into 0.0.
        samples = shape.rotated(fit.phase).samples.round(_SAVED_DECIMALS) + 0.0
        short_gain = float(f"{gain:.{_SAVED_DECIMALS}g}")
        saved.append(StackWavelet(shape.step, tuple(samples.tolist()), angle, short_gain))
    return tuple(saved)
