"""The libraries that Qt's Linux wheels leave to the system. Standard library only."""

import ctypes
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Mapping, Sequence
from enum import IntEnum
from pathlib import Path
from typing import NamedTuple

from environment import SetupError, say


class Need(IntEnum):
    """How much of Qt a job uses. Each includes those before it."""

    NOTHING = 0
    OFFSCREEN = 1
    X11 = 2


class Library(NamedTuple):
    name: str
    apt: str
    pacman: str
    need: Need = Need.X11


FONT = Library("a font", "fonts-dejavu-core", "ttf-dejavu", Need.OFFSCREEN)
# What Qt's Gui library and its xcb plug-in link to, less the C and C++ run-times.
LIBRARIES = (
    Library("libEGL.so.1", "libegl1", "libglvnd", Need.OFFSCREEN),
    Library("libGL.so.1", "libgl1", "libglvnd", Need.OFFSCREEN),
    Library("libX11.so.6", "libx11-6", "libx11", Need.OFFSCREEN),
    Library("libdbus-1.so.3", "libdbus-1-3", "dbus", Need.OFFSCREEN),
    Library("libfontconfig.so.1", "libfontconfig1", "fontconfig", Need.OFFSCREEN),
    Library("libfreetype.so.6", "libfreetype6", "freetype2", Need.OFFSCREEN),
    Library("libglib-2.0.so.0", "libglib2.0-0", "glib2", Need.OFFSCREEN),
    Library("libgthread-2.0.so.0", "libglib2.0-0", "glib2", Need.OFFSCREEN),
    Library("libxkbcommon.so.0", "libxkbcommon0", "libxkbcommon", Need.OFFSCREEN),
    Library("libzstd.so.1", "libzstd1", "zstd", Need.OFFSCREEN),
    Library("libX11-xcb.so.1", "libx11-xcb1", "libx11"),
    Library("libxcb.so.1", "libxcb1", "libxcb"),
    Library("libxcb-cursor.so.0", "libxcb-cursor0", "xcb-util-cursor"),
    Library("libxcb-icccm.so.4", "libxcb-icccm4", "xcb-util-wm"),
    Library("libxcb-image.so.0", "libxcb-image0", "xcb-util-image"),
    Library("libxcb-keysyms.so.1", "libxcb-keysyms1", "xcb-util-keysyms"),
    Library("libxcb-randr.so.0", "libxcb-randr0", "libxcb"),
    Library("libxcb-render.so.0", "libxcb-render0", "libxcb"),
    Library("libxcb-render-util.so.0", "libxcb-render-util0", "xcb-util-renderutil"),
    Library("libxcb-shape.so.0", "libxcb-shape0", "libxcb"),
    Library("libxcb-shm.so.0", "libxcb-shm0", "libxcb"),
    Library("libxcb-sync.so.1", "libxcb-sync1", "libxcb"),
    Library("libxcb-util.so.1", "libxcb-util1", "xcb-util"),
    Library("libxcb-xfixes.so.0", "libxcb-xfixes0", "libxcb"),
    Library("libxcb-xkb.so.1", "libxcb-xkb1", "libxcb"),
    Library("libxkbcommon-x11.so.0", "libxkbcommon-x11-0", "libxkbcommon-x11"),
)
_INSTALL = {
    "apt-get": ["install", "-y", "--no-install-recommends"],
    "dnf": ["install", "-y"],
    "zypper": ["--non-interactive", "install"],
    "pacman": ["-S", "--needed", "--noconfirm"],
}
_RPM_FONTS = {"dnf": "dejavu-sans-fonts", "zypper": "dejavu-fonts"}
_FONT_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts")


def window_need(environ: Mapping[str, str]) -> Need:
    usual = "wayland" if environ.get("WAYLAND_DISPLAY") else "xcb"
    platform = environ.get("QT_QPA_PLATFORM") or usual
    return Need.X11 if platform.startswith("xcb") else Need.OFFSCREEN


def install_commands(manager: str, libraries: Sequence[Library], root: bool) -> list[list[str]]:
    def package(library: Library) -> str:
        if manager in _RPM_FONTS:  # rpm finds a package by the library it holds.
            return _RPM_FONTS[manager] if library == FONT else f"{library.name}()(64bit)"
        return library.apt if manager == "apt-get" else library.pacman

    program = [manager] if root else ["sudo", manager]
    install = [*program, *_INSTALL[manager], *sorted({package(item) for item in libraries})]
    return [[*program, "update"], install] if manager == "apt-get" else [install]


def ensure(need: Need) -> None:
    """Offer everything that is missing, but stop only for what this job cannot do without."""
    if need == Need.NOTHING:
        return
    absent = missing()
    if not absent:
        return
    say(f"Qt needs these from the system: {', '.join(item.name for item in absent)}.")
    remedy = "Install them with your system's package manager."
    manager = next(filter(shutil.which, _INSTALL), None)
    if manager:
        root = _is_root()
        commands = install_commands(manager, absent, root)
        line = " && ".join(map(shlex.join, commands))
        remedy = f"Install them, or ask your administrator to, with:\n    {line}"
        if root or _agrees(line):
            for command in commands:  # One stale source fails the update, yet not the install.
                _run(command)
            absent = missing()
    if any(item.need <= need for item in absent):
        raise SetupError(remedy)
    if absent:
        say(f"Only a window on X11 needs them, so this goes on. {remedy}")


def missing() -> list[Library]:
    absent = [library for library in LIBRARIES if not _loads(library.name)]
    return absent if _has_font() else [*absent, FONT]


def _loads(name: str) -> bool:
    try:
        ctypes.CDLL(name)
    except OSError:
        return False
    return True


def _has_font() -> bool:
    if any(any(Path(name).expanduser().rglob("*.[ot]t[fc]")) for name in _FONT_FOLDERS):
        return True
    lister = shutil.which("fc-list")  # It knows the unusual folders, where it is installed.
    return bool(lister and subprocess.run([lister], capture_output=True).stdout)


def _is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def _agrees(line: str) -> bool:
    if not (sys.stdin and sys.stdin.isatty() and shutil.which("sudo")):
        return False
    say(f"    {line}\nRun this now? [y/N]")
    return sys.stdin.readline().strip().lower() in ("y", "yes")


def _run(command: list[str]) -> None:
    say(shlex.join(command))
    quiet = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    subprocess.call(command, stdout=sys.stderr, env=quiet)
