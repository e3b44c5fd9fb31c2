"""The files beside an exported cube, and which of them to remove when it is overwritten.

An export keeps no list of its files, so each has to show that it is the earlier export's own:
by its name, by its content, and by having been written with the cube and not touched since.
"""

import os
import re
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Self

from lithocube.base.errors import LithocubeError
from lithocube.formats.atomic import same_file, sync_folder
from lithocube.formats.segy.companions import colour_table, is_legend_csv
from lithocube.formats.segy.volume import CLASS_CUBE_MARK
from lithocube.formats.segy.writer import title_cards
from lithocube.project.files import load_project
from lithocube.schemes.legend import Legend, full_legend

FLOAT_CUBE_MARK = "Written by Lithocube"  # Starts the text header of attributes and products.
SCHEME_MARK = "Scheme:"

_CLOCK_SECONDS = 2.0  # Some drives keep times no more finely.
_LONGEST_SYNC_SECONDS = 120.0  # From the cube's last trace to the small files.
_LARGEST_SMALL_FILE = 1 << 20


def companions(output: Path, products: Iterable[str] = ()) -> list[Path]:
    """The legend, colour table, recipe and product cubes that go beside a cube, in that order."""
    endings = [".legend.csv", ".alut", ".recipe.lithocube"]
    endings += [f".{product}.sgy" for product in products]
    return [output.with_name(output.stem + ending) for ending in endings]


class _Stamp(NamedTuple):
    size: int
    modified: float
    touched: int  # Also by a rename or a copy, which can bring an old `modified` with it.

    @classmethod
    def of(cls, path: Path) -> Self:
        status = path.lstat()
        touched = status.st_ctime_ns if os.name == "posix" else 0  # Windows keeps no such time.
        return cls(status.st_size, status.st_mtime, touched)


@dataclass(frozen=True)
class Leftovers:
    """The side files that a new export would leave beside its cube, though they are not its own."""

    removable: dict[Path, _Stamp]
    others: tuple[Path, ...]

    @classmethod
    def beside(cls, output: Path, new: Sequence[Path], protected: Collection[str | Path]) -> Self:
        """Call this before the cube is replaced. `new` are the files that will be written."""
        earlier = _EarlierExport(output)
        removable = {}
        others = []
        for path in earlier.side_files():
            if any(same_file(path, written) for written in new):
                continue
            is_in_use = any(same_file(path, kept) for kept in protected)
            with suppress(OSError):
                stamp = _Stamp.of(path)
                if not is_in_use and earlier.owns(path):
                    removable[path] = stamp
                    continue
            others.append(path)
        return cls(removable, tuple(others))

    def remove(self) -> list[str]:
        """Call this once the new export is whole. It gives a warning if any file stays."""
        for path, stamp in self.removable.items():
            with suppress(OSError):
                if _Stamp.of(path) == stamp:  # An export can take an hour.
                    path.unlink()
                    sync_folder(path.parent)
        left = sorted(path.name for path in (*self.removable, *self.others) if path.exists())
        if not left:
            return []
        return [
            f"Left beside the cube, but not part of this export: {', '.join(left)}. "
            "Only an earlier export's own files are removed, if they are unchanged and not in use."
        ]


class _Recipe(NamedTuple):
    """What an export's recipe says of its other files."""

    legend: Legend = ()
    products: tuple[str, ...] = ()


class _EarlierExport:
    """What lies under a cube's name now. That may be nothing, or no cube of ours."""

    def __init__(self, cube: Path) -> None:
        self._cube = cube
        self._title = title_cards(cube)
        self._is_classes = self._title.mark.startswith(CLASS_CUBE_MARK)
        self._small_files = companions(cube)
        self._legend_path, self._table_path, recipe_path = self._small_files
        self._recipe = _read_recipe(recipe_path)
        self._products = companions(cube, self._recipe.products)[len(self._small_files) :]

    def side_files(self) -> list[Path]:
        """All that could be taken for its side files, whoever wrote them."""
        small_files = self._small_files if self._is_classes else []
        named = [path for path in (*small_files, *self._products) if path.is_file()]
        return list(dict.fromkeys([*named, *self._headed_as_products()]))

    def _headed_as_products(self) -> list[Path]:
        pattern = re.compile(rf"{re.escape(self._cube.stem)}\.[^.]+\.sgy")
        try:
            paths = [path for path in self._cube.parent.iterdir() if pattern.fullmatch(path.name)]
        except OSError:
            return []
        return [path for path in paths if _scheme_of_product(path)]

    def owns(self, path: Path) -> bool:
        """Raises OSError if a file cannot be read."""
        is_guarded = path.is_symlink() or not os.access(path, os.W_OK)
        if is_guarded or not (self._is_classes and self._recipe.legend):
            return False
        return self._was_written_with_cube(path) and self._has_our_content(path)

    def _was_written_with_cube(self, path: Path) -> bool:
        """Products grow with the cube, the small files follow, and the cube is renamed last."""
        cube = _Stamp.of(self._cube.resolve())
        stamp = _Stamp.of(path)
        small_times = [file.stat().st_mtime for file in self._small_files if file.is_file()]
        after_cube = [time for time in small_times if time >= cube.modified]
        cubes_ended = min([*after_cube, cube.modified + _LONGEST_SYNC_SECONDS])
        if path in self._small_files:
            is_in_step = cube.modified <= stamp.modified <= cubes_ended + _CLOCK_SECONDS
        else:
            is_in_step = cube.modified - _CLOCK_SECONDS <= stamp.modified <= cubes_ended
        return bool(after_cube) and is_in_step and stamp.touched <= cube.touched

    def _has_our_content(self, path: Path) -> bool:
        if path not in self._small_files:
            return path in self._products and _scheme_of_product(path) == self._title.subject
        if path == self._legend_path:
            return is_legend_csv(_small_content(path), self._recipe.legend)
        if path == self._table_path:
            return _small_content(path) == colour_table(self._recipe.legend)
        return True  # It is the recipe, which has been read as one.


def _read_recipe(path: Path) -> _Recipe:
    with suppress(LithocubeError, OSError):
        if path.is_file():
            project = load_project(path)
            scheme = project.saved_scheme()
            legend = full_legend(scheme.legend(project.classes))
            return _Recipe(legend, tuple(scheme.products(project.classes)))
    return _Recipe()


def _scheme_of_product(path: Path) -> str:
    """The card that names its scheme; empty for any file but a product cube of ours."""
    title = title_cards(path)
    is_product = title.mark.startswith(FLOAT_CUBE_MARK) and title.detail.startswith(SCHEME_MARK)
    return title.detail if is_product else ""


def _small_content(path: Path) -> bytes:
    with path.open("rb") as stream:
        return stream.read(_LARGEST_SMALL_FILE)
