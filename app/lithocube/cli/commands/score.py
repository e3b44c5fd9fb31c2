"""lithocube score PROJECT"""

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from lithocube.cli.command import (
    Command,
    add_json,
    add_project,
    add_sample_source,
    add_scheme,
    add_zone_filter,
)

if TYPE_CHECKING:
    from lithocube.base.progress import Monitor
    from lithocube.project.model import Project
    from lithocube.workflows.fits.scoring import ScoreBasis
    from lithocube.workflows.loading.inputs import Inputs

# Shares of the progress.
_LOADED = 0.4
_CUBE_DONE = 0.5


def add_arguments(parser: ArgumentParser) -> None:
    add_project(parser)
    add_scheme(parser)
    add_json(parser)
    add_sample_source(parser)
    parser.add_argument(
        "--cross-validate",
        action="store_true",
        help="refit whatever was fitted without each well in turn, and score that well",
    )
    add_zone_filter(parser)


def run(options: Namespace) -> int:
    from lithocube.cli.printing import print_facts
    from lithocube.cli.progress import working_on
    from lithocube.cli.wells import chosen_zone, load_wells_to_score
    from lithocube.project.files import load_project
    from lithocube.workflows.fits.cross_validation import cross_validate
    from lithocube.workflows.fits.scoring import left_out_warnings, score_scheme

    with working_on(options.project) as monitor:
        project = load_project(options.project)
        zone, warnings = chosen_zone(project, options, "score")
        project, inputs, load_warnings = load_wells_to_score(
            project, options.scheme, options.on, options.cross_validate, monitor.part(0, _LOADED)
        )
        scheme = project.scheme()
        scores = score_scheme(inputs.wells, scheme, options.on, project, zone)
        warnings += load_warnings + left_out_warnings(inputs.wells, scores)
        facts = {"scheme": scheme.name, "source": options.on, **scores.as_json()}
        facts |= _cube_facts(inputs, project, scores.basis, monitor.part(_LOADED, _CUBE_DONE))
        if options.cross_validate:
            validation = cross_validate(inputs, project, scores.basis, monitor.part(_CUBE_DONE, 1))
            facts = {"cross_validated": validation.as_json(), **facts}  # It is the one to read.
            warnings += [line for line in validation.warnings if line not in warnings]
        inputs.check_unchanged()

    print_facts({**facts, "warnings": warnings}, options.json)
    return 0


def _cube_facts(
    inputs: "Inputs", project: "Project", basis: "ScoreBasis", monitor: "Monitor"
) -> dict[str, object]:
    from lithocube.base.errors import LithocubeError
    from lithocube.workflows.fits.cube_precision import wells_as_seen

    scheme = project.scheme()
    try:
        seen = wells_as_seen(inputs, project, scheme.attributes(), basis.zone, monitor)
    except LithocubeError as error:
        return {"in_cube": None, "in_cube_unknown_because": error.cause}
    return {"in_cube": seen.precision(scheme, basis).as_json()}


COMMAND = Command("Compare a scheme with the wells' labels.", add_arguments, run)
