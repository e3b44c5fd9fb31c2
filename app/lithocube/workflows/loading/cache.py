"""Remembering what loading made, so that an edit or an undo redoes only what it changed."""

from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

import msgspec

from lithocube.base.arrays import Floats
from lithocube.formats.grids.against_volumes import Judged
from lithocube.formats.grids.horizon import HorizonReading
from lithocube.formats.segy.volume import Volume
from lithocube.formats.source import FileStamp, Source, require_stamp
from lithocube.formats.wells.reader import WellReading
from lithocube.survey.grid import Grid
from lithocube.survey.horizon import Horizon
from lithocube.survey.well import Well
from lithocube.workflows.loading.changes.comparison import Comparison
from lithocube.workflows.loading.wells import PreparedWell

Item = TypeVar("Item")
Opened = TypeVar("Opened", Volume, HorizonReading, WellReading)
_KEPT_LOADS = 3


class FileKey(NamedTuple):
    """A cache key that changes when the file does, or the way that it is read."""

    source: Source  # Without its fingerprint.
    stamp: FileStamp


class Shelf(Generic[Item]):
    """Things of one kind, each kept until a few loads have passed without using it."""

    def __init__(self) -> None:
        self._items: dict[str, Item] = {}
        self._last_used: dict[str, int] = {}
        self._load_number = 0

    def get(self, key: object, make: Callable[[], Item]) -> Item:
        """The item under this key, which must hold everything that `make` depends on."""
        text = repr(msgspec.to_builtins(key))  # A key may hold lists and dicts, which do not hash.
        if text not in self._items:
            self._items[text] = make()
        self._last_used[text] = self._load_number
        return self._items[text]

    def read(self, key: FileKey, make: Callable[[], Item], *more_keys: object) -> Item:
        """As `get`, for what is made by reading a file, which must not change meanwhile."""

        def make_from_one_version() -> Item:
            try:
                return make()
            finally:  # After an error too: a half-written file looks damaged.
                require_stamp(key.source.path, key.stamp)

        return self.get((key, *more_keys), make_from_one_version)

    def finish_load(self) -> None:
        self._load_number += 1
        for text, last_used in list(self._last_used.items()):
            if last_used < self._load_number - _KEPT_LOADS:
                del self._items[text]
                del self._last_used[text]


def keep_as_resolved(shelf: Shelf[Opened], opened: Opened, key: FileKey) -> Opened:
    """Keep a file under the `key` of the choices that were detected in it.

    The next load states those choices, and so finds the file without reading it again.
    """
    return shelf.get((key,), lambda: opened)


class InputCache:
    """What the last few loads made, by kind."""

    def __init__(self) -> None:
        self.volumes = Shelf[Volume]()
        self.horizons = Shelf[HorizonReading]()
        self.judged_horizons = Shelf[Judged]()
        self.comparisons = Shelf[Comparison]()  # Of changed files with their saved choices.
        self.surfaces = Shelf[dict[tuple[Horizon, Grid], Floats]]()  # Horizons on volumes' grids.
        self.well_files = Shelf[WellReading]()
        self.disagreements = Shelf[list[str]]()  # Of placements with their files' own positions.
        self.merged_wells = Shelf[Well]()
        self.prepared_wells = Shelf[PreparedWell]()
        self.seismic_along_wells = Shelf[Well | None]()

    def finish_load(self) -> None:
        """Forget what has not been used for a few loads."""
        for shelf in vars(self).values():
            shelf.finish_load()
