"""Edits of a tie, one shift or setting at a time."""

import dataclasses
from collections.abc import Sequence

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.inversion.ties.record import WellRecord
from lithocube.inversion.wavelets import Wavelet
from lithocube.project.edits import change_wells
from lithocube.project.model import Project, WellEntry
from lithocube.project.tie import LoadedWavelet, Tie, TiedWell
from lithocube.survey.placement import Placement
from lithocube.workflows.loading.inputs import InputSettings, input_settings
from lithocube.workflows.ties.records import blind_wells
from lithocube.workflows.ties.results import SurveyTie
from lithocube.workflows.ties.tying import tie_as_it_is, with_tie


def shift_of(project: Project, name: str) -> float:
    placements = [well.placement for well in project.wells if well.name == name]
    return placements[0].time_shift if placements and placements[0] else 0.0


def with_project_shifts(records: Sequence[WellRecord], project: Project) -> list[WellRecord]:
    """Records outlast a change of shift, so nothing need be read again."""
    return [dataclasses.replace(each, shift=shift_of(project, each.name)) for each in records]


def records_depend_on(project: Project) -> InputSettings:
    """While this stays the same, the wells' records hold."""

    def unshifted(entry: WellEntry) -> WellEntry:
        placement = replace(entry.placement or Placement(), time_shift=0.0)
        return replace(entry, placement=placement, blind=False, visible=True)

    return input_settings(project)._replace(wells=tuple(map(unshifted, project.wells)))


def with_shift(
    project: Project, name: str, shift: float, start_shift: float | None = None
) -> Project:
    """`start_shift` is as in `TiedWell`."""

    def shifted(entry: WellEntry) -> WellEntry:
        return replace(entry, placement=replace(entry.placement or Placement(), time_shift=shift))

    others = tuple(well for well in project.tie.wells if well.name != name)
    tie = replace(project.tie, wells=(*others, TiedWell(name, shift, start_shift)))
    return replace(change_wells(project, [name], shifted), tie=tie)


def with_own_shift(project: Project, records: Sequence[WellRecord], name: str) -> Project:
    """The well at its best shift for the project's phase. No other well moves."""
    survey = _as_it_is(project, records)
    if name in survey.skipped:
        raise survey.skipped[name]
    well = survey.wells[name]
    return with_shift(project, name, survey.fit.best_shift(well.scan), well.scan_middle)


def _as_it_is(project: Project, records: Sequence[WellRecord]) -> SurveyTie:
    return tie_as_it_is(with_project_shifts(records, project), project.tie, blind_wells(project))


def refitted(project: Project, records: Sequence[WellRecord]) -> Project:
    """With the wavelets that suit its shifts, phase and settings, or with none if none can."""
    try:
        return with_tie(project, _as_it_is(project, records))
    except LithocubeError:
        return replace(project, tie=replace(project.tie, wavelets=()))


def with_loaded_wavelet(tie: Tie, wavelet: Wavelet, name: str, angle: float | None = None) -> Tie:
    """For the stack at this angle, or else for every stack."""
    loaded = LoadedWavelet(wavelet.step, tuple(wavelet.samples.tolist()), name, angle)
    others = () if angle is None else tuple(each for each in tie.loaded if each.angle != angle)
    return replace(tie, wavelet="loaded", loaded=(*others, loaded))
