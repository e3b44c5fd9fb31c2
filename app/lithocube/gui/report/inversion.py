"""The report's account of the well ties and of the inversion, where the project has them."""

from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.gui.report.markup import listed, paragraph, table, warnings
from lithocube.gui.report.words import span
from lithocube.project.inversion import InversionSettings
from lithocube.project.model import Project
from lithocube.project.tie import Tie
from lithocube.rockphysics.attributes import describe
from lithocube.rockphysics.unit_system import UnitSystem
from lithocube.workflows.inverting.stacks import chosen_stacks
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.ties.records import blind_wells, read_records
from lithocube.workflows.ties.results import WellTie
from lithocube.workflows.ties.tying import tie_as_it_is
from lithocube.workflows.ties.verdicts import skipped_warnings, stack_title, tie_warnings

_TIE_TITLES = ("Well", "Shift (ms)", "Set", "Correlation", "By chance", "Tie")


def ties_html(project: Project, inputs: Inputs, monitor: Monitor) -> str:
    """The shifts and the phase are the saved ones. Correlations are measured again."""
    tie = project.tie
    if not tie.wavelets:
        return ""
    settings = paragraph(_tie_in_words(tie))
    try:
        records = read_records(inputs, monitor)
        survey = tie_as_it_is(records.wells, tie, blind_wells(project)) if records.wells else None
    except LithocubeError as error:
        return settings + _saved_shifts(tie) + warnings([f"The ties cannot be measured. {error}"])
    cautions = skipped_warnings(records.skipped) + (tie_warnings(survey) if survey else [])
    rows = [_tie_row(name, well, tie) for name, well in survey.wells.items()] if survey else []
    units = UnitSystem(project.view.feet)
    return settings + table(_TIE_TITLES, rows) + warnings(map(units.reworded, cautions))


def _tie_in_words(tie: Tie) -> str:
    kinds = {
        "statistical": f"from each stack's spectrum, {tie.wavelet_length:g} ms long",
        "ricker": f"Ricker wavelets of {tie.ricker_hz:g} Hz",
        "loaded": f"from {listed(each.name or 'a file' for each in tie.loaded)}",
    }
    phase = f"held at {tie.phase:.0f}°" if tie.hold_phase else f"{tie.phase:.0f}°"
    window = span(tie.window, "ms") if tie.window else "the whole of the logs"
    return (
        f"The wavelets are {kinds[tie.wavelet]}. They were fitted to {listed(tie.fitted_to)}, and "
        f"their phase is {phase}. Wells were compared over {window}, with shifts of up to "
        f"{tie.max_shift:g} ms. A positive shift is downwards."
    )


def _saved_shifts(tie: Tie) -> str:
    return table(_TIE_TITLES[:2], [(well.name, f"{well.shift:+.1f}") for well in tie.wells])


def _tie_row(name: str, well: WellTie, tie: Tie) -> tuple[str, ...]:
    how = "by hand" if well.start_shift is None else "by search"
    return (
        f"{name} (blind)" if well.blind else name,
        f"{well.shift:+.1f}",
        how if tie.well(name) else "never tied",
        f"{well.correlation:.2f}",
        f"{well.chance:.2f}",
        "reliable" if well.reliable else "not reliable",
    )


def inversion_html(project: Project) -> str:
    inverted = [volume for volume in project.volumes if volume.inverted_with]
    settings = project.inversion
    if not inverted and settings == InversionSettings():
        return ""
    made = []
    for wells in dict.fromkeys(volume.inverted_with for volume in inverted):
        labels = [describe(each.name).label for each in inverted if each.inverted_with == wells]
        made.append(f"{listed(labels)} came from an inversion with {listed(wells)}.")
    caution = "At those wells the volumes are a fit, and no test." if made else ""
    guides = [each.name for each in project.horizons if each.name not in settings.ignored_horizons]
    rows = [
        ("Stacks", _stacks(project)),
        ("Window", span(settings.window, "ms") if settings.window else "whole traces"),
        ("Low frequencies from the wells, up to", f"{project.settings.low_cut_hz:g} Hz"),
        ("Horizons that guide them", listed(guides)),
        ("Blind wells", listed(sorted(blind_wells(project)))),
    ]
    # A volume records its wells, but not the other settings of the run that made it.
    return paragraph(" ".join([*made, caution]).strip()) + table(
        ("Setting", "In the project today"), rows
    )


def _stacks(project: Project) -> str:
    try:
        return listed(map(stack_title, chosen_stacks(project).angles))
    except LithocubeError as error:
        return error.cause
