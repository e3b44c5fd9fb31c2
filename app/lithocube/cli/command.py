"""What a command is, and the arguments that several share."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple


class Command(NamedTuple):
    summary: str  # Its line in --help.
    add_arguments: Callable[[ArgumentParser], None]
    run: Callable[[Namespace], int]  # Returns the exit code.
    tune_process: Callable[[], None] | None = None  # Called first, if the process is our own.


def add_project(parser: ArgumentParser) -> None:
    parser.add_argument("project", type=Path, metavar="PROJECT")


def add_output(parser: ArgumentParser, example: str) -> None:
    parser.add_argument("-o", "--output", type=Path, required=True, metavar=example)
    parser.add_argument("--overwrite", action="store_true", help="replace earlier output")


def add_scheme(parser: ArgumentParser) -> None:
    parser.add_argument("--scheme", metavar="NAME", help="default: the active one, else the first")


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def add_scheduler(parser: ArgumentParser) -> None:
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on a Dask cluster")


def add_zone_filter(parser: ArgumentParser) -> None:
    samples = parser.add_mutually_exclusive_group()
    samples.add_argument("--zone", metavar="NAME", help="default: the saved zone filter, if any")
    samples.add_argument("--no-zone", action="store_true", help="ignore the saved zone filter")


def add_sample_source(parser: ArgumentParser) -> None:
    parser.add_argument("--on", choices=("logs", "upscaled", "seismic"), default="logs")
