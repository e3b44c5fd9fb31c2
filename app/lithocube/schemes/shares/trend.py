"""How the rock stiffens with z within each class. Taking it out parts the classes better."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.schemes.shares.response import TiedLogs


class Trend(NamedTuple):
    """A straight line between the `top` and `base` of the labelled logs, and level beyond them."""

    slope: Floats  # [2]
    top: float
    base: float

    def at(self, z: Floats) -> Floats:
        """[sample, 2], and zero midway."""
        from_middle = np.clip(z, self.top, self.base) - (self.top + self.base) / 2
        return np.outer(from_middle, self.slope)


def fit_trend(wells: Sequence[TiedLogs]) -> Trend:
    """One slope for all classes, each about its own mean."""
    z = np.concatenate([well.nodes.z[well.usable] for well in wells])
    logs = np.vstack([well.logs[well.usable] for well in wells])
    labels = np.concatenate([well.labels[well.usable] for well in wells])
    in_class = labels[:, None] == np.unique(labels)
    design = np.column_stack([z - z.mean(), in_class])
    slope = np.linalg.lstsq(design, logs - logs.mean(axis=0))[0][0]
    return Trend(np.asarray(slope, np.float64), float(z.min()), float(z.max()))
