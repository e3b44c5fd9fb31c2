"""The worker's part of the tie view: all that is slow, for the well and the stack on show."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.inversion.logs import first_arrivals
from lithocube.project.model import Project
from lithocube.survey.placement import PlacedTop
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.ties.by_hand import with_project_shifts
from lithocube.workflows.ties.neighbours import traces_beside
from lithocube.workflows.ties.records import Records, blind_wells, read_records, unshifted_times
from lithocube.workflows.ties.results import SurveyTie, WellTie
from lithocube.workflows.ties.tying import require_window, tie_as_it_is
from lithocube.workflows.ties.verdicts import survey_cautions, well_cautions

_TRACES_EACH_SIDE = 3


class Depths(NamedTuple):
    """Where the hole is at each of its times, which are without the well's shift."""

    times: Floats
    md: Floats
    tops: tuple[PlacedTop, ...]

    def time_at(self, md: Floats) -> Floats:
        times: Floats = np.interp(md, self.md, self.times, left=np.nan, right=np.nan)
        return times


@dataclass(frozen=True, eq=False)
class Shown:
    survey: SurveyTie
    well: WellTie
    stack: int  # Its position among the survey's angles.
    chance: float
    correlation_map: Floats
    correlations: dict[str, float]  # Of every well that is tied.
    beside: dict[int, Floats]  # As from `traces_beside`.
    depths: Depths
    cautions: list[str]

    @property
    def name(self) -> str:
        return self.well.record.name

    @property
    def angle(self) -> float:
        return self.survey.angles[self.stack]


class Outcome(NamedTuple):
    inputs: Inputs
    records: Records | None  # None if the stacks cannot be read.
    well_name: str | None
    shown: Shown | None = None
    error: LithocubeError | None = None  # Why nothing is shown.


def work_out(inputs: Inputs, project: Project, last: Outcome | None, monitor: Monitor) -> Outcome:
    """`project` has the view in it. The last outcome's records serve again for the same inputs."""
    records = last.records if last and last.inputs is inputs else None
    try:
        records = records or read_records(inputs, monitor)
    except LithocubeError as error:
        return Outcome(inputs, None, None, error=error)

    names = [*(record.name for record in records.wells), *records.skipped]
    if not names:
        return Outcome(inputs, records, None, error=LithocubeError("The project has no well."))
    name = project.view.tie.well if project.view.tie.well in names else names[0]
    assert name is not None
    if name in records.skipped:
        return Outcome(inputs, records, name, error=_not_tied(name, records.skipped[name]))
    try:
        return Outcome(inputs, records, name, _shown(inputs, project, records, name, monitor))
    except LithocubeError as error:
        return Outcome(inputs, records, name, error=_not_tied(name, error))


def _not_tied(name: str, error: LithocubeError) -> LithocubeError:
    return LithocubeError(f"{name} cannot be tied. {error.cause}", error.remedy, error.path)


def _shown(
    inputs: Inputs, project: Project, records: Records, name: str, monitor: Monitor
) -> Shown:
    wells = with_project_shifts(records.wells, project)
    record = next(record for record in wells if record.name == name)
    require_window(record, record.shift, project.tie)
    survey = tie_as_it_is(wells, project.tie, blind_wells(project))
    monitor.check()

    well = survey.wells[name]
    chosen_angle = project.view.tie.angle
    stack = survey.angles.index(chosen_angle) if chosen_angle in survey.angles else 0
    beside = traces_beside(inputs.seismic, record, survey.angles[stack], _TRACES_EACH_SIDE)
    monitor.check()
    return Shown(
        survey=survey,
        well=well,
        stack=stack,
        chance=well.chance,
        correlation_map=well.correlation_map,
        correlations={other: tie.correlation for other, tie in survey.wells.items()},
        beside=beside,
        depths=_depths(inputs, name),
        cautions=[*survey_cautions(survey), *well_cautions(well, survey), *records.warnings],
    )


def _depths(inputs: Inputs, name: str) -> Depths:
    well = inputs.well(name)
    assert well is not None
    times = unshifted_times(well)
    going_down = first_arrivals(times)
    return Depths(times[going_down], well.logs.md[going_down], well.tops)
