"""Parsing the command line. Nothing heavy is imported until a command runs."""

import argparse
import atexit
import gc
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from lithocube.base.errors import CancelledError, LithocubeError
from lithocube.base.version import VERSION

_KINDS = ("well", "volume", "tops", "deviation", "time-depth", "horizon")
_SOURCES = ("logs", "upscaled", "seismic")


def _parser() -> tuple[argparse.ArgumentParser, Sequence[str]]:
    parser = argparse.ArgumentParser(
        prog="lithocube",
        usage="lithocube [PROJECT or FILES...]\n       lithocube COMMAND ...",
        description="Crossplot well logs, draw lithologies, and export SEG-Y lithology cubes. "
        "Without a command, opens the window.",
    )
    parser.add_argument("--version", action="version", version=f"lithocube {VERSION}")
    commands = parser.add_subparsers(
        dest="command", metavar="COMMAND", prog="lithocube", required=True
    )

    def command(
        name: str, does: str, output: str = "", scheme: bool = False
    ) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=does, description=does, allow_abbrev=False)
        if name not in ("demo", "inspect"):
            sub.add_argument("project", type=Path, metavar="PROJECT")
        if output:
            sub.add_argument("-o", "--output", type=Path, required=True, metavar=output)
            sub.add_argument("--overwrite", action="store_true", help="replace earlier output")
        if scheme:
            sub.add_argument(
                "--scheme", metavar="NAME", help="default: the active one, else the first"
            )
        sub.add_argument("--json", action="store_true", help="print one JSON object")
        return sub

    demo = command("demo", "Make the synthetic demo field, and open it.")
    demo.add_argument("folder", nargs="?", type=Path, metavar="DIR")
    demo.add_argument("--no-window", action="store_true")
    inspect = command("inspect", "Say how a file is read.")
    inspect.add_argument("file", type=Path, metavar="FILE")
    inspect.add_argument("--as", dest="kind", choices=_KINDS)
    classify = command("classify", "Write the lithology cube.", "OUT.sgy", scheme=True)
    classify.add_argument(
        "--sample-format", choices=("int8", "float32"), help="default: the project's, int8"
    )
    classify.add_argument(
        "--product",
        action="append",
        default=[],
        metavar="NAME",
        help="also write one of the scheme's float cubes, or all",
    )
    classify.add_argument("--scheduler", metavar="ADDRESS", help="run on a Dask cluster")
    attribute = command("attribute", "Write an attribute as a float cube.", "OUT.sgy")
    attribute.add_argument("name", metavar="ATTRIBUTE")
    command("logs", "Write a LAS file a well, with a LITHO curve.", "DIR", scheme=True)
    score = command("score", "Compare a scheme with the wells' labels.", scheme=True)
    score.add_argument("--on", choices=_SOURCES, default="logs")
    suggest = command("suggest", "Add polygons fitted to the labels.", "NEW.lithocube")
    suggest.add_argument("--axes", nargs=2, default=("lambda_rho", "mu_rho"), metavar=("X", "Y"))
    suggest.add_argument("--by-zone", action="store_true", help="fit each zone apart")
    suggest.add_argument("--on", choices=_SOURCES, default="logs")
    return parser, list(commands.choices)


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    parser, names = _parser()
    if words and (words[0] in names or words[0].startswith("-")):
        options = parser.parse_args(words)
    else:
        options = argparse.Namespace(
            command="window", files=[Path(word) for word in words], json=False
        )
    if arguments is None:
        _prepare_process()
    if arguments is None and options.command == "classify":
        _hasten_process()
    try:
        from lithocube.cli import commands

        return commands.run(options)
    except LithocubeError as error:
        print(f"lithocube: {error}", file=sys.stderr)
        return 1
    except (KeyboardInterrupt, CancelledError):
        print("lithocube: stopped; nothing was written.", file=sys.stderr)
        return 130
    except BrokenPipeError:
        return 1


def _hasten_process() -> None:
    """Start-up and exit are most of the time that a cube of a gigabyte takes."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Its idle threads spin on our cores.
    gc.set_threshold(200_000)  # Imports make many objects and no garbage.
    atexit.register(gc.freeze)


def _prepare_process() -> None:
    for stream in (sys.stdout, sys.stderr):
        if stream is not None and hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")  # Not every console can show λρ.
    # A polite kill then clears temporary files, as Ctrl+C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
