"""lithocube invert PROJECT -o DIR"""

from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from typing import TYPE_CHECKING

from lithocube.cli.command import Command, add_json, add_output, add_project, add_scheduler
from lithocube.cli.commands.classify import hasten_process

if TYPE_CHECKING:
    from lithocube.inversion.solver.scores import Match
    from lithocube.project.inversion import InversionSettings
    from lithocube.workflows.inverting.validation import WellCheck


def add_arguments(parser: ArgumentParser) -> None:
    add_project(parser)
    add_output(parser, "DIR")
    parser.add_argument(
        "--blind", action="append", default=[], metavar="NAME", help="keep this well out"
    )
    parser.add_argument(
        "--window", nargs=2, type=float, metavar=("TOP", "BASE"), help="two-way ms to invert"
    )
    parser.add_argument(
        "--angle",
        action="append",
        type=float,
        metavar="DEGREES",
        help="invert this stack; default: the angle stacks, else the full stack",
    )
    parser.add_argument("--relative", action="store_true", help="also write relative impedances")
    add_scheduler(parser)
    add_json(parser)


def run(options: Namespace) -> int:
    from lithocube.base.values import replace
    from lithocube.cli.printing import print_facts
    from lithocube.cli.progress import working_on
    from lithocube.project.files import load_project
    from lithocube.workflows.inverting.whole import invert_project

    with working_on(options.project) as monitor:
        project = load_project(options.project)
        result = invert_project(
            replace(project, inversion=_with_options(project.inversion, options)),
            options.output,
            monitor,
            blind=options.blind,
            overwrite=options.overwrite,
            scheduler=options.scheduler,
            project_path=options.project,
        )
    validation = result.validation
    describe_well = _well_facts if options.json else _well_in_words
    facts = {
        "files": [str(path) for path in result.files],
        "band_hz": list(validation.band_hz),
        "wells": {name: describe_well(check) for name, check in validation.wells.items()},
        "seconds": result.seconds,
        "warnings": list(result.warnings),
    }
    print_facts(facts, options.json)
    return 0


def _with_options(settings: "InversionSettings", options: Namespace) -> "InversionSettings":
    """What is not given stays as the project has it."""
    from lithocube.base.values import replace

    return replace(
        settings,
        window=tuple(options.window) if options.window else settings.window,
        angles=tuple(options.angle) if options.angle else settings.angles,
        relative=options.relative or settings.relative,
    )


def _well_facts(check: "WellCheck") -> dict[str, object]:
    return {
        "blind": check.blind,
        **_scores(check.in_cube),
        "left_out": _scores(check.left_out) or None,
    }


def _well_in_words(check: "WellCheck") -> dict[str, object]:
    """Only the scores to believe, each with the low-frequency model's."""
    standing = "blind" if check.blind else "left out"
    words: dict[str, object] = {"scored": standing if check.left_out else "as a fit, and no test"}
    for attribute, match in (check.left_out or check.in_cube).items():
        result, model = match.score, match.model_score
        words[attribute] = {
            "correlation": f"{result.correlation:.2f} (model {model.correlation:.2f})",
            "error": f"{result.error:.1%} (model {model.error:.1%})",
        }
    return words


def _scores(matches: Mapping[str, "Match"]) -> dict[str, object]:
    scores: dict[str, object] = {}
    for attribute, match in matches.items():
        of_model = {f"model_{key}": value for key, value in match.model_score._asdict().items()}
        scores[attribute] = {**match.score._asdict(), **of_model, "deviation": match.deviation}
    return scores


COMMAND = Command("Invert the stacks to impedances.", add_arguments, run, hasten_process)
