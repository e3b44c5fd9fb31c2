"""Each class's samples in the wells, bed by bed. A bed is a run of one label in one well."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Integers
from lithocube.schemes.shares.response import Response, TiedLogs


class ClassBeds(NamedTuple):
    points: Floats  # [node, 2]: the blurred logs, with the volumes' bias and without their noise.
    bed: Integers  # For each point, which of the class's beds it lies in, from 0.

    @property
    def count(self) -> int:
        return int(self.bed.max()) + 1


def beds_by_class(wells: Sequence[TiedLogs], response: Response) -> dict[int, ClassBeds]:
    """From the labelled nodes in the zone. A gap in the logs or labels does not end a bed."""
    points = []
    labels = []
    starts_bed = []
    for well in wells:
        blurred = well.blurred(response.blur) + response.bias
        usable = well.inside & (well.labels > 0) & np.isfinite(blurred).all(axis=1)
        points.append(blurred[usable])
        labels.append(well.labels[usable])
        starts_bed.append(np.diff(well.labels[usable], prepend=0) != 0)

    all_points = np.vstack(points)
    all_labels = np.concatenate(labels)
    all_starts = np.concatenate(starts_bed)
    classes = {}
    for code in np.unique(all_labels).tolist():
        chosen = all_labels == code
        classes[code] = ClassBeds(all_points[chosen], np.cumsum(all_starts[chosen]) - 1)
    return classes
