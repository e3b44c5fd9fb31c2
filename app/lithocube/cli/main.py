"""The entry point: choose a command, run it, and turn errors into exit codes."""

import argparse
import io
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from lithocube.base.errors import CancelledError, LithocubeError, within_memory
from lithocube.base.version import VERSION
from lithocube.cli.commands import COMMANDS
from lithocube.cli.window import open_window

_FAILED = 1
_STOPPED = 130  # What a shell gives for Ctrl+C.


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line, and return its exit code.

    Without `arguments`, they are the process's own, and the process is ours to set up.
    """
    owns_process = arguments is None
    words = list(sys.argv[1:] if arguments is None else arguments)
    try:
        with within_memory():
            return _run(words, owns_process)
    except LithocubeError as error:
        print(f"lithocube: {error}", file=sys.stderr)
        return _FAILED
    except (KeyboardInterrupt, CancelledError):
        print("lithocube: stopped; nothing was written.", file=sys.stderr)
        return _STOPPED
    except BrokenPipeError:
        return _FAILED


def _run(words: list[str], owns_process: bool) -> int:
    if owns_process:
        _prepare_process()

    parser, command_names = _parser()
    is_command = bool(words) and (words[0] in command_names or words[0].startswith("-"))
    if not is_command:
        return open_window([Path(word) for word in words])

    options = parser.parse_args(words)
    command = COMMANDS[options.command]
    if owns_process and command.tune_process:
        command.tune_process()
    return command.run(options)


def _parser() -> tuple[argparse.ArgumentParser, Sequence[str]]:
    """The parser, and the names of its commands."""
    parser = argparse.ArgumentParser(
        prog="lithocube",
        usage="lithocube [PROJECT or FILES...]\n       lithocube COMMAND ...",
        description="Crossplot well logs, draw lithologies, and export SEG-Y lithology cubes. "
        "Without a command, opens the window.",
    )
    parser.add_argument("--version", action="version", version=f"lithocube {VERSION}")
    subparsers = parser.add_subparsers(
        dest="command", metavar="COMMAND", prog="lithocube", required=True
    )
    for name, command in COMMANDS.items():
        subparser = subparsers.add_parser(
            name, help=command.summary, description=command.summary, allow_abbrev=False
        )
        command.add_arguments(subparser)
    return parser, list(COMMANDS)


def _prepare_process() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # Not every console can show λρ.
    # A polite kill then clears temporary files, as Ctrl+C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
