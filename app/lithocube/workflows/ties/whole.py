"""Tying the wells of a project, from its files to the project that holds the tie."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from lithocube.base.errors import require
from lithocube.base.progress import SILENT, Monitor
from lithocube.formats.findings import listed
from lithocube.formats.wavelets import read_wavelet
from lithocube.project.model import Project
from lithocube.workflows.ties.by_hand import with_loaded_wavelet
from lithocube.workflows.ties.records import Records, blind_wells, read_records
from lithocube.workflows.ties.results import SurveyTie
from lithocube.workflows.ties.stacks import load_for_tie
from lithocube.workflows.ties.tying import nothing_to_tie, tie_wells, with_tie
from lithocube.workflows.ties.verdicts import skipped_warnings, tie_warnings


class TiedProject(NamedTuple):
    project: Project
    survey: SurveyTie
    warnings: list[str]


def tie_project(
    project: Project,
    well_names: Sequence[str] = (),
    monitor: Monitor = SILENT,
    wavelet_file: Path | None = None,
) -> TiedProject:
    """Tie the named wells, or else all, as the project's settings say."""
    inputs = load_for_tie(project, monitor.part(0, 0.6))
    project = inputs.project
    blind = blind_wells(project)
    records = read_records(inputs, monitor.part(0.6, 0.8))
    if well_names:
        records = _only(records, well_names, blind)
    if not records.wells:
        raise nothing_to_tie(records.skipped)

    warnings = [*inputs.warnings, *records.warnings, *skipped_warnings(records.skipped)]
    settings = project.tie
    if wavelet_file is not None:
        reading = read_wavelet(wavelet_file, records.grid.z.step)
        settings = with_loaded_wavelet(settings, reading.wavelet, wavelet_file.name)
        warnings += [f"{wavelet_file.name}: {warning}" for warning in reading.warnings]

    survey = tie_wells(records.wells, settings, blind, monitor.part(0.8, 1))
    warnings += tie_warnings(survey) + _left_at_another_phase(survey)
    inputs.check_unchanged()
    return TiedProject(with_tie(project, survey), survey, warnings)


def _left_at_another_phase(survey: SurveyTie) -> list[str]:
    before = survey.settings
    left = [well.name for well in before.wells if well.name not in survey.wells]
    if not left or survey.phase == before.phase:
        return []
    return [
        f"The phase was {before.phase:g}° when {listed(left)} got the shift in the project, and "
        f"is now {survey.phase:g}°. Tie all wells together, or hold the phase."
    ]


def _only(records: Records, names: Sequence[str], blind: set[str]) -> Records:
    """If all that are named are blind, the wells that are not stay too, to give the wavelets."""
    known = [*(record.name for record in records.wells), *records.skipped]
    for name in names:
        require(
            name in known, f"There is no well named '{name}'.", f"Choose from: {', '.join(known)}."
        )
    wanted = set(names)
    if wanted <= blind:
        wanted |= set(known) - blind
    return records._replace(
        wells=tuple(record for record in records.wells if record.name in wanted),
        skipped={name: error for name, error in records.skipped.items() if name in wanted},
    )
