"""The wells' labelled rock as the volumes would show it, bed by bed."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Codes, Floats, Integers
from lithocube.schemes.shares.response import Response, TiedLogs

_FELT = 0.15  # A class colours a node if it has this much of the blur's weight there.


class WellRock(NamedTuple):
    """The labelled nodes in the zone, well after well.

    The shale beside a gas sand looks partly like gas, and is as common as gas sands are, not as
    shale is. So a node's `setting` is the rarest class that colours it, whatever its own label.
    """

    points: Floats  # [node, 2]: the logs as the volumes show them, but for the noise.
    labels: Codes
    settings: Codes
    purity: Floats  # The part of the blur's weight that the setting's class has.
    wells: Integers  # The position of each node's well.

    @property
    def codes(self) -> list[int]:
        return [int(code) for code in np.unique(self.labels)]

    def bed_counts(self) -> dict[int, int]:
        """A bed is a run of one label in one well. A gap in the logs or labels does not end it."""
        starts = (np.diff(self.labels, prepend=0) != 0) | (np.diff(self.wells, prepend=-1) != 0)
        return {code: int(np.count_nonzero(self.labels[starts] == code)) for code in self.codes}

    def counts_by_well(self) -> Floats:
        """Nodes, as [well, class], for the wells that have any."""
        in_class = self.labels[:, None] == self.codes
        counts = [in_class[self.wells == well].sum(axis=0) for well in np.unique(self.wells)]
        return np.array(counts, np.float64)


def well_rock(wells: Sequence[TiedLogs], response: Response) -> WellRock:
    usable = np.concatenate([well.usable for well in wells])
    points = np.vstack([response.scaled(well.blurred(response.blur)) for well in wells])
    labels = np.concatenate([well.labels for well in wells])[usable]
    positions = np.repeat(np.arange(len(wells)), [well.labels.size for well in wells])

    codes, counts = np.unique(labels, return_counts=True)
    settings = np.zeros_like(labels)
    purity = np.zeros(labels.size)
    for code in codes[np.argsort(-counts, kind="stable")].tolist():  # The rarest is last.
        presence = np.concatenate([_presence(well, code, response.blur) for well in wells])[usable]
        is_coloured = (presence > _FELT) | ((settings == 0) & (labels == code))
        settings[is_coloured] = code
        purity[is_coloured] = presence[is_coloured]
    return WellRock(points[usable], labels, settings, purity, positions[usable])


def _presence(well: TiedLogs, code: int, blur: float) -> Floats:
    is_logged = np.isfinite(well.logs).all(axis=1)
    return well.nodes.blurred(np.where(is_logged, well.labels == code, np.nan), blur)
