"""lithocube inspect FILE"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from lithocube.cli.command import Command, add_json

_KINDS = ("well", "volume", "tops", "deviation", "time-depth", "horizon")


def add_arguments(parser: ArgumentParser) -> None:
    add_json(parser)
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--as", dest="kind", choices=_KINDS)
    parser.add_argument("--well", metavar="NAME", help="in a file of several; default: the first")


def run(options: Namespace) -> int:
    from lithocube.cli.printing import print_facts
    from lithocube.cli.progress import working_on
    from lithocube.workflows.inspection.any_file import inspect_file

    with working_on(options.file) as monitor:
        facts = inspect_file(options.file, options.kind, monitor, options.well)
    print_facts(facts, options.json)
    return 0


COMMAND = Command("Say how a file is read.", add_arguments, run)
