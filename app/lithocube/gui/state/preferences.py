"""What is remembered for the user rather than for a project."""

from pathlib import Path

from PyQt6.QtCore import QSettings

from lithocube.base.bundled import user_folder

_MOST_RECENT = 10


def preferences() -> QSettings:
    return QSettings(str(user_folder("state") / "window.ini"), QSettings.Format.IniFormat)


def recent_projects() -> list[str]:
    return list(preferences().value("recent", [], type=list))


def remember_project(path: Path) -> None:
    others = [name for name in recent_projects() if name != str(path)]
    preferences().setValue("recent", [str(path), *others][:_MOST_RECENT])
    remember_folder(path.parent)


def remember_folder(folder: Path) -> None:
    preferences().setValue("folder", str(folder))


def last_folder() -> Path:
    return Path(preferences().value("folder", str(Path.home())))
