"""All wells' samples end to end, as the linked views share them."""

import numpy as np

from lithocube.base.values import Range
from lithocube.project.view import View
from lithocube.rockphysics.attributes import ATTRIBUTES
from lithocube.schemes.fit_data import SampleSource
from lithocube.survey.samples import Samples
from lithocube.workflows.loading.conditioning import passes
from lithocube.workflows.loading.wells import PreparedWell


class WellSamples:
    def __init__(self, wells: tuple[PreparedWell, ...] = ()) -> None:
        self.wells = wells
        self.starts = np.cumsum([0, *(well.raw.md.size for well in wells)])
        self.count = int(self.starts[-1])
        self.labels = self.joined([well.labels for well in wells], np.int8)
        zones = wells[0].zones if wells else {}
        self.zones = {name: self.joined([w.zones[name] for w in wells], bool) for name in zones}
        self._values: dict[tuple[str, str], np.ndarray] = {}

    @staticmethod
    def joined(parts: list[np.ndarray], kind: type = np.float64) -> np.ndarray:
        return np.concatenate([np.empty(0, kind), *parts])

    def values(self, name: str, source: SampleSource = "logs") -> np.ndarray:
        if (name, source) not in self._values:
            self._values[name, source] = self.joined(
                [w.source(source).values(name) for w in self.wells]
            )
        return self._values[name, source]

    def samples(self, names: tuple[str, ...], source: SampleSource = "logs") -> Samples:
        return Samples({name: self.values(name, source) for name in names}, self.zones)

    def span(self, well: PreparedWell) -> slice:
        position = self.wells.index(well)
        return slice(int(self.starts[position]), int(self.starts[position + 1]))

    def locate(self, sample: int) -> tuple[PreparedWell, int]:
        position = int(np.searchsorted(self.starts, sample, side="right")) - 1
        return self.wells[position], sample - int(self.starts[position])

    def names(self) -> list[str]:
        """Every attribute that some well gives, then every curve."""
        known = {name for well in self.wells for name in well.logs.attributes()}
        curves = (
            name for well in self.wells for name in well.logs.curves if name not in ATTRIBUTES
        )
        return [*(name for name in ATTRIBUTES if name in known), *dict.fromkeys(curves)]

    def in_interval(self, well: PreparedWell | None, interval: Range | None) -> np.ndarray | None:
        if well is None or interval is None:
            return None
        mask = np.zeros(self.count, bool)
        mask[self.span(well)] = (well.raw.md >= interval[0]) & (well.raw.md <= interval[1])
        return mask

    def of_wells(self, chosen: list[bool]) -> np.ndarray:
        return np.repeat(np.array(chosen, bool), np.diff(self.starts))

    def passing(self, view: View) -> np.ndarray:
        """The samples of visible wells that pass the zone and the filters."""
        mask = self.of_wells([well.entry.visible for well in self.wells])
        if view.zone in self.zones:
            mask &= self.zones[view.zone or ""]
        for cut in view.filters:
            mask &= passes(self.values(cut.curve), cut)
        return mask
