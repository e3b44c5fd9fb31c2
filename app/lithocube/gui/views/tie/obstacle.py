"""Why there is no tie to show, with a button for each step that could help."""

from functools import partial

from lithocube.base.values import replace
from lithocube.gui.dialogs.importing.importer import choose_and_import
from lithocube.gui.dialogs.placement import edit_placement
from lithocube.gui.views.tie.feed import TieFeed
from lithocube.gui.views.tie.job import Outcome
from lithocube.gui.views.tie.wavelet_files import load_wavelet
from lithocube.gui.widgets.labels import menu_text
from lithocube.gui.widgets.obstacle import ObstacleView, Step
from lithocube.project.edits import change_wells
from lithocube.project.model import Project, WellEntry
from lithocube.survey.grid import Grid
from lithocube.workflows.loading.wells import PreparedWell
from lithocube.workflows.ties.records import Records, has_sonic, is_on_survey
from lithocube.workflows.ties.stacks import possible_stacks, stack_angles, with_full_stack

_MOST_STACKS_OFFERED = 4
_LONGEST_NAME = 40


class ObstaclePage(ObstacleView):
    def __init__(self, feed: TieFeed) -> None:
        super().__init__()
        self._feed = feed

    def explain(self, outcome: Outcome | None) -> None:
        reason, steps = self._reason_and_steps(outcome) if outcome else ("Loading…", [])
        self.show_obstacle(self._feed.session.units.reworded(reason), steps)

    def _reason_and_steps(self, outcome: Outcome) -> tuple[str, list[Step]]:
        session = self._feed.session
        add_files = Step("Add files…", partial(choose_and_import, self, session))
        if not stack_angles(outcome.inputs.project):
            offers = self._stack_offers(outcome)
            if offers:
                reason = "A tie needs a stack of seismic amplitudes. Say which volume is one."
            else:
                reason = "A tie needs a full stack or angle stacks, in time, and a well."
            return reason, [*offers, add_files]

        well = outcome.inputs.well(outcome.well_name)
        if well is None or outcome.records is None or not has_sonic(well.logs):
            return str(outcome.error), [add_files]
        return str(outcome.error), self._steps_for(well, outcome.records, add_files)

    def _stack_offers(self, outcome: Outcome) -> list[Step]:
        session = self._feed.session
        offers = []
        for volume in possible_stacks(outcome.inputs.seismic)[:_MOST_STACKS_OFFERED]:
            change = partial(with_full_stack, name=volume.name)
            title = f"Use {menu_text(volume.name[:_LONGEST_NAME])} as a full stack"
            offers.append(Step(title, partial(session.edit, "Use as a full stack", change)))
        return offers

    def _steps_for(self, well: PreparedWell, records: Records, add_files: Step) -> list[Step]:
        feed = self._feed
        session = feed.session
        position = Step(
            "Well position, checkshots or time from the sonic…",
            partial(edit_placement, self, session, well.name),
        )
        if well.name in records.skipped:
            is_pinnable = records.grid.cell_count == 1 and not is_on_survey(well.logs, records.grid)
            pin = partial(
                session.edit, "Pin the well", partial(_pinned, well=well, grid=records.grid)
            )
            steps = [Step("Pin the well to the only trace", pin)] if is_pinnable else []
            return [*steps, position, add_files]

        tie = session.committed.tie
        steps = []
        if tie.wavelet == "loaded":
            steps.append(Step("Load a wavelet for all stacks…", partial(load_wavelet, self, feed)))
        if tie.window is not None:
            whole = replace(tie, window=None)
            widen = partial(feed.set_settings, "Change the tie's window", whole)
            steps.append(Step("Use the whole of the logs", widen))
        if well.entry.blind:
            steps.append(Step("Let this well take part", partial(feed.set_blind, False)))
        return [*steps, position]


def _pinned(project: Project, well: PreparedWell, grid: Grid) -> Project:
    trace = (round(grid.inlines.start), round(grid.crosslines.start))

    def pin(entry: WellEntry) -> WellEntry:
        return replace(entry, placement=replace(well.placement, trace=trace))

    return change_wells(project, [well.name], pin)
