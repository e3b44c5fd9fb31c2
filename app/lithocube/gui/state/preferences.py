"""What is remembered for the user rather than for a project. GUI thread only."""

from pathlib import Path

from PyQt6.QtCore import QSettings

from lithocube.base.bundled import user_folder

_MOST_RECENT_PROJECTS = 10


def preferences() -> QSettings:
    path = user_folder("state") / "window.ini"
    return QSettings(str(path), QSettings.Format.IniFormat)


def recent_projects() -> list[str]:
    """Paths, the latest first."""
    return list(preferences().value("recent", [], type=list))


def remember_project(path: Path) -> None:
    others = [name for name in recent_projects() if name != str(path)]
    recent = [str(path), *others]
    preferences().setValue("recent", recent[:_MOST_RECENT_PROJECTS])
    remember_folder(path.parent)


def remember_folder(folder: Path) -> None:
    preferences().setValue("folder", str(folder))


def last_folder() -> Path:
    """Where file dialogs start."""
    return Path(preferences().value("folder", str(Path.home())))


def remember_theme(name: str) -> None:
    preferences().setValue("theme", name)


def chosen_theme() -> str:
    """One of system, light and dark."""
    return str(preferences().value("theme", "system"))
