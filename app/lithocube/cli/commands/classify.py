"""lithocube classify PROJECT -o OUT.sgy"""

import atexit
import gc
import os
from argparse import ArgumentParser, Namespace

from lithocube.cli.command import (
    Command,
    add_json,
    add_output,
    add_project,
    add_scheduler,
    add_scheme,
)

_ALLOCATIONS_BETWEEN_COLLECTIONS = 200_000


def add_arguments(parser: ArgumentParser) -> None:
    add_project(parser)
    add_output(parser, "OUT.sgy")
    add_scheme(parser)
    add_json(parser)
    parser.add_argument(
        "--sample-format", choices=("int8", "float32"), help="default: the project's, int8"
    )
    parser.add_argument(
        "--product",
        action="append",
        default=[],
        metavar="NAME",
        help="also write one of the scheme's float cubes, or all",
    )
    add_scheduler(parser)


def hasten_process() -> None:
    """Start-up and exit are most of the time that a cube of a gigabyte takes."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Its idle threads spin on our cores.
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)  # Imports make many objects and no garbage.
    atexit.register(gc.freeze)  # The collection at exit then has nothing to look through.


def run(options: Namespace) -> int:
    from lithocube.base.values import replace
    from lithocube.cli.printing import cube_facts, print_facts
    from lithocube.cli.progress import working_on
    from lithocube.formats.segy.companions import ALUT_RANGE
    from lithocube.project.files import load_project
    from lithocube.workflows.exports.cubes import export_classes

    with working_on(options.project) as monitor:
        project = load_project(options.project)
        if options.sample_format:
            project = replace(project, sample_format=options.sample_format)
        result = export_classes(
            project,
            options.output,
            monitor,
            scheme_name=options.scheme,
            products=options.product,
            overwrite=options.overwrite,
            scheduler=options.scheduler,
            project_path=options.project,
        )
    print_facts({**cube_facts(result), "colour_table_range": list(ALUT_RANGE)}, options.json)
    return 0


COMMAND = Command("Write the lithology cube.", add_arguments, run, hasten_process)
