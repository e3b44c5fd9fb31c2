"""Attribute values and zone masks, sample by sample."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import AnyIntegers, Floats, Mask
from lithocube.survey.zone_mask import ZoneMask


class Samples(NamedTuple):
    """Flat arrays of one length, in which one position is one sample of a well or a volume."""

    values: dict[str, Floats]  # By attribute, in its internal unit. NaN is no data.
    zones: dict[str, ZoneMask]  # By zone name.

    def taken(self, which: "AnyIntegers | Mask | slice[int | None]") -> "Samples":
        """The samples at these positions, or where this mask is true."""
        values = {name: array[which] for name, array in self.values.items()}
        zones = {name: mask[which] for name, mask in self.zones.items()}
        return Samples(values, zones)

    @staticmethod
    def joined(parts: Sequence["Samples"]) -> "Samples":
        """The parts end to end, with the attributes and zones of the first."""
        first = parts[0]
        whole = Samples(values={}, zones={})
        for name in first.values:
            whole.values[name] = np.concatenate([part.values[name] for part in parts])
        for name in first.zones:
            whole.zones[name] = ZoneMask.joined([part.zones[name] for part in parts])
        return whole
