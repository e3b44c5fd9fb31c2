"""lithocube tie PROJECT [-o NEW.lithocube]"""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from lithocube.cli.command import Command, add_json, add_project

if TYPE_CHECKING:
    from lithocube.project.tie import Tie
    from lithocube.workflows.ties.results import SurveyTie, WellTie


def add_arguments(parser: ArgumentParser) -> None:
    add_project(parser)
    parser.add_argument(
        "--well", action="append", default=[], metavar="NAME", help="default: every well"
    )
    parser.add_argument(
        "--window", nargs=2, type=float, metavar=("TOP", "BASE"), help="two-way ms to compare"
    )
    parser.add_argument(
        "--max-shift", type=float, metavar="MS", help="how far to search each way; default: 24"
    )
    wavelet = parser.add_mutually_exclusive_group()
    wavelet.add_argument("--ricker", type=float, metavar="HZ", help="use a Ricker wavelet")
    wavelet.add_argument(
        "--wavelet", type=Path, metavar="FILE", help="use the wavelet in a text or SEG-Y file"
    )
    parser.add_argument(
        "--phase", type=float, metavar="DEGREES", help="hold this phase, and find only shifts"
    )
    parser.add_argument(
        "-o", "--output", type=Path, metavar="NEW.lithocube", help="save the wavelets and shifts"
    )
    parser.add_argument("--overwrite", action="store_true", help="replace earlier output")
    add_json(parser)


def run(options: Namespace) -> int:
    from lithocube.base.values import replace
    from lithocube.cli.printing import print_facts
    from lithocube.cli.progress import working_on
    from lithocube.formats.atomic import check_targets
    from lithocube.project.files import load_project, save_project
    from lithocube.workflows.ties.whole import tie_project

    with working_on(options.project) as monitor:
        if options.output:
            inputs = [path for path in (options.project, options.wavelet) if path]
            check_targets([options.output], inputs, options.overwrite)
        project = load_project(options.project)
        project = replace(project, tie=_with_options(project.tie, options))
        tied = tie_project(project, options.well, monitor, options.wavelet)
        if options.output:
            save_project(tied.project, options.output)

    survey = tied.survey
    facts = {
        "project": str(options.output) if options.output else None,
        "wells": {name: _well_facts(well, survey) for name, well in survey.wells.items()},
        "wavelets_fitted_to": list(survey.fitted_to),
        "warnings": tied.warnings,
    }
    print_facts(facts, options.json)
    return 0


def _with_options(tie: "Tie", options: Namespace) -> "Tie":
    """What is not given stays as the project has it."""
    from lithocube.base.values import replace

    if options.window is not None:
        tie = replace(tie, window=tuple(options.window))
    if options.max_shift is not None:
        tie = replace(tie, max_shift=options.max_shift)
    if options.phase is not None:
        tie = replace(tie, phase=options.phase, hold_phase=True)
    if options.ricker is not None:
        tie = replace(tie, wavelet="ricker", ricker_hz=options.ricker)
    return tie


def _well_facts(well: "WellTie", survey: "SurveyTie") -> dict[str, object]:
    times = well.record.z.values[well.comparison.window]
    return {
        "correlation": well.correlation,
        "shift_ms": well.shift,
        "phase_deg": survey.phase,
        "chance_correlation": well.chance,
        "reliable": well.reliable,
        "window_ms": [float(times[0]), float(times[-1])],
        "blind": well.blind,
    }


COMMAND = Command("Tie the wells to the stacks.", add_arguments, run)
