"""Why a crossplot shows no well sample, and the steps that would bring some."""

from collections.abc import Collection, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from lithocube.base.values import replace
from lithocube.formats.findings import listed
from lithocube.gui.dialogs.conditioning import edit_conditioning, offer_predictions
from lithocube.gui.dialogs.importing.importer import choose_and_import
from lithocube.gui.dialogs.placement import edit_placement
from lithocube.gui.docks import Dock
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.widgets.labels import menu_text
from lithocube.gui.widgets.obstacle import Step
from lithocube.project.edits import change_wells
from lithocube.project.model import Project
from lithocube.rockphysics.attributes import RELATIVE_OF
from lithocube.survey.well import Well
from lithocube.workflows.loading.wells import PreparedWell
from lithocube.workflows.ties.stacks import possible_stacks, stack_angles

_MOST_NAMED_WELLS = 3
_PREDICTABLE = {"vs": "shear", "rho": "density"}
_IMPEDANCES_BEHIND = {"intercept": "is", "gradient": "is", **RELATIVE_OF}
# The most telling first.
_OTHER_AXES = (
    ("ip", "vp_vs"),
    ("ip", "gr"),
    ("vp", "rho"),
    ("vp", "gr"),
    ("rho", "gr"),
    ("intercept", "gradient"),
)


class Emptiness(NamedTuple):
    reason: str
    steps: list[Step]


def why_empty(plot: Surface) -> Emptiness | None:
    """For a plot with no well sample on it. None if it is of volumes alone, which give its axes."""
    wells = plot.session.samples.wells
    if not wells:
        return _without_wells(plot)
    able = [well for well in wells if all(map(well.logs.has, plot.plane.attributes))]
    if not able:
        return _lacking_logs(plot, wells)
    if not any(well.entry.visible for well in able):
        return _all_unticked(plot, able)
    return _no_sample(plot)


def _without_wells(plot: Surface) -> Emptiness | None:
    session = plot.session
    supplied = session.inputs.seismic.attributes()
    lacking = [name for name in plot.plane.attributes if name not in supplied]
    if not lacking:
        return None
    reason = f"There is no well, and no volume gives {_in_words(plot, lacking)}."
    add_wells = Step("Add files…", partial(choose_and_import, plot, session))
    return Emptiness(reason, [*_other_axes(plot, supplied), add_wells])


def _lacking_logs(plot: Surface, wells: Sequence[PreparedWell]) -> Emptiness:
    session = plot.session
    axes = plot.plane.attributes
    reason = f"No well has both {_in_words(plot, axes, 'and')}."
    steps = []
    mendable = {well.name: _logs_to_predict(well.logs, axes) for well in wells}
    if names := [name for name, logs in mendable.items() if logs]:
        logs = " and ".join(_PREDICTABLE[log] for log in mendable[names[0]])
        alike = [name for name in names if mendable[name] == mendable[names[0]]]
        reason = f"{_in_words(plot, axes, 'and')} cannot be plotted: {_lack(alike)} {logs}."
        predict = partial(offer_predictions, plot, session, names[0], mendable[names[0]])
        steps.append(Step(f"Predict {logs}…", predict))
    untimed = [well for well in wells if well.logs.has("vp") and not well.logs.has("twt")]
    if "twt" in axes and untimed:
        give_time = partial(edit_placement, plot, session, untimed[0].name, "Time from sonic")
        steps.append(Step("Time from sonic…", give_time))
    elif "tvdss" in axes and not wells[0].logs.has("tvdss"):
        steps.append(Step("Well position…", partial(edit_placement, plot, session, wells[0].name)))

    best_logged = max(wells, key=lambda well: len(well.logs.attributes())).logs
    steps += _other_axes(plot, best_logged.attributes())
    seismic = session.inputs.seismic
    has_stacks = stack_angles(seismic.project) or possible_stacks(seismic)
    if has_stacks and "ip" not in seismic.attributes():
        reason += " The volumes hold no impedance to classify until they are inverted."
        steps.append(Step("Invert…", partial(session.dock_wanted.emit, Dock.INVERSION)))
    return Emptiness(
        reason, [*steps, Step("Add files…", partial(choose_and_import, plot, session))]
    )


def _logs_to_predict(well: Well, axes: Sequence[str]) -> tuple[str, ...]:
    """The fewest that would give both axes. Each is predicted from Vp."""
    if not well.has("vp"):
        return ()
    needed = {_IMPEDANCES_BEHIND.get(name, name) for name in axes if not well.has(name)}
    for logs in (("vs",), ("rho",), ("vs", "rho")):
        if needed <= well.catalogue.reachable([*well.logs, *logs]):
            return logs
    return ()


def _lack(names: Sequence[str]) -> str:
    if len(names) > _MOST_NAMED_WELLS:
        return f"{len(names)} wells have no"
    return f"{listed(names)} {'has' if len(names) == 1 else 'have'} no"


def _other_axes(plot: Surface, supplied: Collection[str]) -> list[Step]:
    """The best pair that the data gives, if there is one."""
    usual = [pair for pair in _OTHER_AXES if set(pair) <= set(supplied)]
    any_two = [name for name in supplied if name != "md"][:2]
    if not usual and len(any_two) < 2:
        return []
    x, y = usual[0] if usual else any_two
    title = f"Plot {plot.session.label(y)} against {plot.session.label(x)}"
    turn = partial(plot.set_settings, x=x, y=y, log_x=False, log_y=False, window=None)
    return [Step(menu_text(title), turn)]


def _all_unticked(plot: Surface, able: Sequence[PreparedWell]) -> Emptiness:
    def show(project: Project) -> Project:
        names = [well.name for well in able]
        return change_wells(project, names, lambda well: replace(well, visible=True))

    axes = _in_words(plot, plot.plane.attributes, "and")
    reason = f"Every well that has {axes} is unticked in the Data panel."
    return Emptiness(reason, [Step("Show those wells", partial(plot.session.edit, "Show", show))])


def _no_sample(plot: Surface) -> Emptiness:
    session = plot.session
    samples = session.samples
    plane = plot.plane
    axes = _in_words(plot, plane.attributes, "and")
    values = samples.samples(plane.attributes).values
    visible = samples.of_wells([well.entry.visible for well in samples.wells])
    logged = visible & np.isfinite(values[plane.x] + values[plane.y])
    if not logged.any():
        reason = f"The logs behind {axes} have no depth in common, or are masked there."
        return Emptiness(
            reason, [Step("Condition logs…", partial(edit_conditioning, plot, session))]
        )
    if (logged & session.shown()).any():
        linear = partial(plot.set_settings, log_x=False, log_y=False, window=None)
        reason = "No sample is above zero, so none can lie on a logarithmic axis."
        return Emptiness(reason, [Step("Use linear axes", linear)])

    def clear_filters() -> None:
        logs = replace(session.view.logs, interval_filters=False)
        session.set_view(zone=None, filters=(), logs=logs)

    reason = f"No sample with {axes} passes the zone and the filters."
    return Emptiness(reason, [Step("Show all samples", clear_filters)])


def _in_words(plot: Surface, names: Sequence[str], last: str = "or") -> str:
    return listed([plot.session.label(name) for name in dict.fromkeys(names)], last)
