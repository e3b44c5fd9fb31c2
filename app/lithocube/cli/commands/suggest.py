"""lithocube suggest PROJECT -o NEW.lithocube"""

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from lithocube.cli.command import Command, add_json, add_output, add_project, add_zone_filter

if TYPE_CHECKING:
    from lithocube.base.progress import Monitor
    from lithocube.project.model import Project
    from lithocube.schemes.scheme import Scheme
    from lithocube.workflows.loading.inputs import Inputs


def add_arguments(parser: ArgumentParser) -> None:
    add_project(parser)
    add_output(parser, "NEW.lithocube")
    add_json(parser)
    parser.add_argument("--axes", nargs=2, default=("lambda_rho", "mu_rho"), metavar=("X", "Y"))
    parser.add_argument("--by-zone", action="store_true", help="fit each zone apart")
    parser.add_argument(
        "--on",
        choices=("logs", "upscaled", "seismic"),
        help="fit to these with equal priors; by default, to the cube where tied wells allow",
    )
    add_zone_filter(parser)


def run(options: Namespace) -> int:
    from lithocube.cli.printing import print_facts
    from lithocube.cli.progress import working_on
    from lithocube.cli.wells import chosen_zone
    from lithocube.formats.atomic import check_targets
    from lithocube.project.files import load_project, save_project
    from lithocube.schemes.polygons.fit import suggest_polygons
    from lithocube.schemes.polygons.shapes import Plane
    from lithocube.workflows.fits.scoring import score_scheme
    from lithocube.workflows.fits.training import TrainingData

    with working_on(options.project) as monitor:
        check_targets([options.output], [options.project], options.overwrite)
        inputs, load_warnings = _load(load_project(options.project), options, monitor)
        project = inputs.project

        zone, zone_warnings = chosen_zone(project, options, "fit")
        data = TrainingData(inputs, project, monitor, zone)
        zones = [each.name for each in project.zones] if options.by_zone else []
        scheme, warnings = suggest_polygons(data, Plane(*options.axes), zones, options.on or "cube")
        scores = score_scheme(inputs.wells, scheme, options.on or "logs", zone=zone)
        inputs.check_unchanged()
        save_project(_with_suggestion(project, scheme), options.output)

    assert scheme.fit is not None
    facts = {
        "project": str(options.output),
        "polygons": len(scheme.rules),
        "fit": scheme.fit.in_words(scheme.fitted_to),
        "fitted_on": scheme.fit.source,
        "zone": scheme.fit.zone,
        "wells": list(scheme.fitted_to),
        "training_balanced_accuracy": scores.training.balanced_accuracy,
        "warnings": [*inputs.warnings, *load_warnings, *warnings, *zone_warnings, *scores.warnings],
    }
    print_facts(facts, options.json)
    return 0


def _load(project: "Project", options: Namespace, monitor: "Monitor") -> tuple["Inputs", list[str]]:
    """The volumes too, for a fit to the cube. Without them the logs can still be fitted."""
    from lithocube.base.errors import LithocubeError
    from lithocube.cli.wells import load_wells

    if options.on or not project.volumes:
        return load_wells(project, options.on or "logs", monitor), []
    try:
        return load_wells(project, "logs", monitor, with_volumes=True), []
    except LithocubeError as error:
        return load_wells(project, "logs", monitor), [f"The volumes were not opened. {error}"]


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
