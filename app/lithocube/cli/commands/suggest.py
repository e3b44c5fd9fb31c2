"""lithocube suggest PROJECT -o NEW.lithocube"""

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from lithocube.cli.command import Command, add_json, add_output, add_project, add_sample_source

if TYPE_CHECKING:
    from lithocube.project.model import Project
    from lithocube.schemes.scheme import Scheme


def add_arguments(parser: ArgumentParser) -> None:
    add_project(parser)
    add_output(parser, "NEW.lithocube")
    add_json(parser)
    parser.add_argument("--axes", nargs=2, default=("lambda_rho", "mu_rho"), metavar=("X", "Y"))
    parser.add_argument("--by-zone", action="store_true", help="fit each zone apart")
    add_sample_source(parser)


def run(options: Namespace) -> int:
    from lithocube.cli.printing import print_facts
    from lithocube.cli.progress import working_on
    from lithocube.cli.wells import load_wells
    from lithocube.formats.atomic import check_targets
    from lithocube.project.files import load_project, save_project
    from lithocube.schemes.polygons.fit import suggest_polygons
    from lithocube.schemes.polygons.shapes import Plane
    from lithocube.workflows.fits.scoring import score_scheme
    from lithocube.workflows.fits.training import TrainingData

    with working_on(options.project) as monitor:
        check_targets([options.output], [options.project], options.overwrite)
        inputs = load_wells(load_project(options.project), options.on, monitor)
        project = inputs.project

        data = TrainingData(inputs, project)
        zones = [zone.name for zone in project.zones] if options.by_zone else []
        scheme, warnings = suggest_polygons(data, Plane(*options.axes), zones, options.on)
        inputs.check_unchanged()
        save_project(_with_suggestion(project, scheme), options.output)
        scores = score_scheme(inputs.wells, scheme, options.on)

    facts = {
        "project": str(options.output),
        "polygons": len(scheme.rules),
        "training_balanced_accuracy": scores.training.balanced_accuracy,
        "warnings": inputs.warnings + warnings,
    }
    print_facts(facts, options.json)
    return 0


def _with_suggestion(project: "Project", suggestion: "Scheme") -> "Project":
    """The new scheme takes its name; an earlier one of that name is kept under another."""
    from lithocube.base.values import replace
    from lithocube.project.edits import add_scheme

    earlier = [scheme for scheme in project.schemes if scheme.name == suggestion.name]
    others = [scheme for scheme in project.schemes if scheme.name != suggestion.name]
    project = replace(project, schemes=tuple(others), active_scheme=None)
    for scheme in earlier:
        project = add_scheme(project, replace(scheme, name=f"{scheme.name} (earlier)"))
    return add_scheme(project, suggestion)


COMMAND = Command("Add polygons fitted to the labels.", add_arguments, run)
