"""lithocube demo [DIR]"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from lithocube.cli.command import Command, add_json
from lithocube.cli.window import open_window


def add_arguments(parser: ArgumentParser) -> None:
    add_json(parser)
    parser.add_argument("folder", nargs="?", type=Path, metavar="DIR")
    parser.add_argument("--no-window", action="store_true")


def run(options: Namespace) -> int:
    from lithocube.base.bundled import user_folder
    from lithocube.cli.printing import print_facts
    from lithocube.cli.progress import working_on
    from lithocube.workflows.demo.field import make_demo

    folder = options.folder or user_folder("state") / "demo"
    with working_on("") as monitor:
        demo = make_demo(folder, monitor)

    warnings = [] if demo.is_new else ["The demo is already there, and is left as it is."]
    print_facts({"project": str(demo.project), "warnings": warnings}, options.json)
    if options.no_window:
        return 0
    return open_window([demo.project])


COMMAND = Command("Make the synthetic demo field, and open it.", add_arguments, run)
