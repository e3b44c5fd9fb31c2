"""Keeping .venv in step with the checkout. Standard library only."""

import hashlib
import json
import os
import subprocess
import sys
import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import Literal, NamedTuple

_STAMP = "lithocube-setup.json"


class SetupError(Exception):
    """Its message gives the cause and the remedy."""


class Stamp(NamedTuple):
    """What an environment was made for. Without a digest, its install did not finish."""

    root: str = ""
    digest: str = ""
    extras: Sequence[str] = ()


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)  # stdout is kept for the program's --json.


def python_of(folder: Path) -> Path:
    return folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def next_step(
    found: Stamp | None, wanted: Stamp, runs: bool
) -> Literal["create", "install", "nothing"]:
    if not runs:
        return "create"
    if found is None:  # The user made it, so it is added to and not replaced.
        return "install"
    if found.root != wanted.root or not found.digest:  # Its scripts hold absolute paths.
        return "create"
    if found.digest != wanted.digest or not set(wanted.extras) <= set(found.extras):
        return "install"
    return "nothing"


def ensure(root: Path, extras: Sequence[str]) -> Path:
    """The Python of an environment that has the checkout, editable, and these extras."""
    folder = root / ".venv"
    python = python_of(folder)
    settings = (root / "pyproject.toml").read_bytes()
    known = set(tomllib.loads(settings.decode())["project"]["optional-dependencies"])
    _check_extras(extras, known)
    found = _read_stamp(folder)
    installed_extras = found.extras if found and found.digest else ()
    wanted = Stamp(
        root=str(root),
        digest=hashlib.sha256(settings).hexdigest(),
        extras=sorted({*extras, *known.intersection(installed_extras)}),
    )
    step = next_step(found, wanted, _runs(python))
    if step == "nothing":
        return python
    if step == "create":
        say(f"Making {folder}")
        _create(folder)
    if step == "create" or found:  # Marked as unfinished, in case pip is interrupted.
        _write_stamp(folder, Stamp(str(root)))
    say("Installing Lithocube's dependencies. This takes a minute or two, once.")
    if not _install(python, root, wanted.extras):
        if step == "install" and found:  # Being offline must not cost a working environment.
            _write_stamp(folder, found)
        raise SetupError(
            "pip could not install the dependencies; its reason is above. Check the network "
            "(behind a proxy, set HTTPS_PROXY) and the free disk space, then run this again."
        )
    _write_stamp(folder, wanted)
    return python


def _check_extras(extras: Sequence[str], known: set[str]) -> None:
    unknown = set(extras) - known
    if unknown:
        choices = ", ".join(sorted(known))
        raise SetupError(f"There is no extra {min(unknown)}. Choose from {choices}.")


def _read_stamp(folder: Path) -> Stamp | None:
    try:
        return Stamp(**json.loads((folder / _STAMP).read_bytes()))
    except FileNotFoundError:
        return None
    except (ValueError, TypeError):
        return Stamp()


def _write_stamp(folder: Path, stamp: Stamp) -> None:
    (folder / _STAMP).write_text(json.dumps(stamp._asdict()), encoding="utf-8")


def _runs(python: Path) -> bool:
    """False if the environment is half made, too old, or its Python has been removed."""
    probe = "import pip, sys; assert sys.version_info >= (3, 11) and sys.prefix != sys.base_prefix"
    try:
        return subprocess.run([python, "-I", "-c", probe], capture_output=True).returncode == 0
    except OSError:
        return False


def _create(folder: Path) -> None:
    try:
        import ensurepip  # noqa: F401  Debian ships it apart from Python.
        import venv
    except ImportError:
        raise SetupError(
            "This Python lacks its venv module. On Debian or Ubuntu, install it with:\n"
            f"    sudo apt-get install python3.{sys.version_info.minor}-venv"
        ) from None
    try:
        venv.create(folder, clear=True, symlinks=os.name != "nt")
        _write_stamp(folder, Stamp())  # Before the slow part, which may be interrupted.
        venv.create(folder, symlinks=os.name != "nt", with_pip=True)
    except (OSError, ValueError, subprocess.CalledProcessError) as error:
        raise SetupError(
            f"Cannot make {folder} ({error}). Close any program that uses it, "
            "or copy Lithocube to a folder that you can write to."
        ) from None


def _install(python: Path, root: Path, extras: Sequence[str]) -> bool:
    target = f".[{','.join(extras)}]" if extras else "."
    # --prefer-binary: the user has no compiler, so an older wheel beats newer source.
    options = ["--quiet", "--disable-pip-version-check", "--prefer-binary"]
    command = [str(python), "-P", "-m", "pip", "install", *options, "--editable", target]
    return subprocess.call(command, cwd=root, stdout=sys.stderr) == 0
