"""All wells' samples end to end, as the linked views share them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeVar, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray

from lithocube.base.arrays import AnyArray, Codes, Floats, Integers, Mask
from lithocube.base.values import Range
from lithocube.project.view import View
from lithocube.rockphysics.attributes import ATTRIBUTES
from lithocube.schemes.fit_data import SampleSource
from lithocube.survey.samples import Samples
from lithocube.survey.zone_mask import ZoneMask
from lithocube.workflows.loading.log_edits import passes
from lithocube.workflows.loading.wells import PreparedWell

Element = TypeVar("Element", bound="np.generic[object]")


class WellRow(NamedTuple):
    well: PreparedWell
    row: int  # In that well's own logs.


class WellSamples:
    """A "sample" is a position in these joined arrays.

    The loading worker makes one and hands it over. After that, only the GUI thread may call.
    """

    def __init__(self, wells: tuple[PreparedWell, ...] = ()) -> None:
        self.wells = wells
        lengths = [well.raw.md.size for well in wells]
        self.starts: Integers = np.cumsum([0, *lengths])  # Each well's first sample, then the end.
        self.count = int(self.starts[-1])
        self.labels: Codes = self.joined([well.labels for well in wells], np.int8)
        self.zones: dict[str, ZoneMask] = {}
        zone_names = wells[0].zones if wells else {}  # Every well has the same.
        for name in zone_names:
            self.zones[name] = ZoneMask.joined([well.zones[name] for well in wells])
        self._values: dict[tuple[str, SampleSource], Floats] = {}

    @overload
    @staticmethod
    def joined(parts: Iterable[Floats]) -> Floats: ...
    @overload
    @staticmethod
    def joined(parts: Iterable[Mask], kind: type[bool]) -> Mask: ...
    @overload
    @staticmethod
    def joined(parts: Iterable[NDArray[Element]], kind: type[Element]) -> NDArray[Element]: ...
    @staticmethod
    def joined(parts: Iterable[AnyArray], kind: DTypeLike = np.float64) -> AnyArray:
        """One array a well, end to end. With no wells it is empty, and of that `kind`."""
        return np.concatenate([np.empty(0, kind), *parts])

    def values(self, name: str, source: SampleSource = "logs") -> Floats:
        """An attribute or curve. It is derived once, so a Memo sees the same array each time."""
        key = (name, source)
        if key not in self._values:
            parts = [well.source(source).values(name) for well in self.wells]
            self._values[key] = self.joined(parts)
        return self._values[key]

    def samples(self, names: tuple[str, ...], source: SampleSource = "logs") -> Samples:
        values = {name: self.values(name, source) for name in names}
        return Samples(values, self.zones)

    def span(self, well: PreparedWell) -> "slice[int, int, None]":
        """The samples of one well."""
        position = self.wells.index(well)
        return slice(int(self.starts[position]), int(self.starts[position + 1]))

    def locate(self, sample: int) -> WellRow:
        position = int(np.searchsorted(self.starts, sample, side="right")) - 1
        row = sample - int(self.starts[position])
        return WellRow(self.wells[position], row)

    def names(self) -> list[str]:
        """Every attribute and formula that some well gives, then every curve."""
        given: set[str] = set()
        curves: list[str] = []
        for well in self.wells:
            given.update(well.logs.attributes())
            curves += [name for name in well.logs.curves if name not in ATTRIBUTES]
        attributes = [name for name in ATTRIBUTES if name in given]
        formulas = sorted(given - ATTRIBUTES.keys())
        return list(dict.fromkeys([*attributes, *formulas, *curves]))

    def curve_unit(self, name: str) -> str:
        """The unit of a curve in the first well that states one. Underscores alone state none."""
        for well in self.wells:
            curve = well.logs.curves.get(name)
            if curve and curve.unit.strip("_"):
                return curve.unit
        return ""

    def in_interval(self, well: PreparedWell | None, interval: Range | None) -> Mask | None:
        """The samples of one well between two measured depths, ends included."""
        if well is None or interval is None:
            return None
        top, base = interval
        mask = np.zeros(self.count, bool)
        mask[self.span(well)] = (well.raw.md >= top) & (well.raw.md <= base)
        return mask

    def of_wells(self, chosen: Sequence[bool]) -> Mask:
        """The samples of some wells, given a flag for each well."""
        lengths = np.diff(self.starts)
        return np.repeat(np.array(chosen, bool), lengths)

    def passing(self, view: View) -> Mask:
        """The samples of visible wells that pass the zone and the filters."""
        mask = self.of_wells([well.entry.visible for well in self.wells])
        if view.zone is not None and view.zone in self.zones:
            mask &= self.zones[view.zone].inside
        for cut in view.filters:
            mask &= passes(self.values(cut.curve), cut)
        return mask
