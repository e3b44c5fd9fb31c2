"""What the volumes make of the rock: blur, damping, bias and noise, measured along wells."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Codes, Floats, Mask
from lithocube.schemes.shares.nodes import Nodes
from lithocube.survey.grid import Domain

FEWEST_PAIRS = 12  # Of a volume's sample and a log's, to measure a response from.
_BLURS_IN_TIME = (1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 11.0, 16.0)
# A millisecond of two-way time is up to two metres or more.
BLURS: dict[Domain, tuple[float, ...]] = {
    "time": _BLURS_IN_TIME,
    "depth": (*_BLURS_IN_TIME, 22.0, 32.0),
}
# Added to the noise, as a share of the logs' spread, so that a perfect match can be whitened too.
_LEAST_NOISE = 0.01
_NEVER_ZERO = 1e-20
_PAIRS_TO_FIT = 40  # With fewer, neither a gain nor a well's shift can be told from the noise.
_LARGEST_SHIFT = 8.0  # ms or m.
# A further term is believed if it takes this much from the logarithm of the noise's determinant,
# and more than it would by chance: about so much over the number of pairs.
_TELLING = 0.12
_BY_CHANCE = 40.0
_CLOSE_FIT = 0.15  # Of the volumes' spread. A blur that leaves less describes them well enough.
_WIDE_BLURS = 5  # What is blurred so many times more stands for the low frequencies.


@dataclass(frozen=True, eq=False)
class TiedLogs:
    """One well at its nodes. `logs` and `seismic` are [node, 2], and NaN is no data."""

    name: str
    nodes: Nodes
    logs: Floats
    seismic: Floats  # Only at the nodes where the volume has a sample of its own.
    labels: Codes  # 0 where there is none.
    inside: Mask  # In the zone.

    @property
    def paired(self) -> Mask:
        return np.asarray(np.isfinite(self.logs + self.seismic).all(axis=1))

    @property
    def usable(self) -> Mask:
        """The nodes that show what a class looks like in the zone."""
        return np.asarray(self.inside & (self.labels > 0) & np.isfinite(self.logs).all(axis=1))

    def shifted(self, nodes: int) -> "TiedLogs":
        """With the seismic moved down the well."""
        padded = np.pad(self.seismic, [(abs(nodes), abs(nodes)), (0, 0)], constant_values=np.nan)
        first = abs(nodes) - nodes
        return replace(self, seismic=padded[first : first + len(self.seismic)])

    def blurred(self, blur: float) -> Floats:
        return np.column_stack([self.nodes.blurred(log, blur) for log in self.logs.T])


class Response(NamedTuple):
    """A volume is the logs blurred, times the gain, plus the offset, plus the noise."""

    blur: float  # The Gaussian's standard deviation, in ms or m.
    # [log, volume]. An inversion damps contrasts, and may make part of its Is from Ip.
    gain: Floats
    offset: Floats  # [2]
    noise: Floats  # Its covariance, [2, 2].

    def scaled(self, blurred: Floats) -> Floats:
        """A gap in one log is a gap in the other's volume only if it has a part in that."""
        parts = np.where(self.gain == 0, 0, blurred[:, :, None] * self.gain)
        return np.asarray(parts.sum(axis=1) + self.offset, np.float64)

    def whitened(self, points: Floats) -> Floats:
        """[sample, 2] points in coordinates where the noise is round, and of unit size."""
        whitening = np.linalg.inv(np.linalg.cholesky(self.noise))
        return np.asarray(points @ whitening.T, np.float64)

    def with_noise(self, points: Floats, random: np.random.Generator) -> Floats:
        return points + random.standard_normal(points.shape) @ np.linalg.cholesky(self.noise).T


def measure_response(
    wells: Sequence[TiedLogs], compared: Sequence[Mask], blurs: Sequence[float]
) -> Response:
    """The blur that leaves the least noise at the `compared` nodes of each well."""
    seismic = np.vstack([well.seismic[nodes] for well, nodes in zip(wells, compared, strict=True)])
    logs = np.vstack([well.logs[nodes] for well, nodes in zip(wells, compared, strict=True)])
    least_noise = np.diag(logs.var(axis=0) * _LEAST_NOISE**2 + _NEVER_ZERO)

    def response_with(blur: float) -> Response:
        blurred = _blurred_at(wells, compared, blur)
        gain = _gain(blurred, seismic)
        residuals = seismic - blurred @ gain
        return Response(blur, gain, residuals.mean(axis=0), np.cov(residuals.T) + least_noise)

    return min(map(response_with, blurs), key=lambda response: float(np.linalg.det(response.noise)))


def is_band_limited(wells: Sequence[TiedLogs], blur: float) -> bool:
    """Whether thick beds come through otherwise than thin ones, which no blur describes."""
    paired = [well.paired for well in wells]
    seismic = np.vstack([well.seismic[well.paired] for well in wells])
    blurred = _blurred_at(wells, paired, blur)
    residuals = seismic - blurred @ _regression(blurred, seismic)
    if np.all(residuals.std(axis=0) < _CLOSE_FIT * seismic.std(axis=0)):
        return False
    both = np.hstack([blurred, _blurred_at(wells, paired, _WIDE_BLURS * blur)])
    return _is_better(seismic - both @ _regression(both, seismic), residuals)


def _blurred_at(wells: Sequence[TiedLogs], chosen: Sequence[Mask], blur: float) -> Floats:
    return np.vstack([well.blurred(blur)[nodes] for well, nodes in zip(wells, chosen, strict=True)])


def _gain(logs: Floats, seismic: Floats) -> Floats:
    """Each volume from its own log alone, unless both logs tell it clearly better."""
    if len(seismic) < _PAIRS_TO_FIT:
        return np.eye(2)
    alone = np.diag(_slopes(logs, seismic))
    mixed = _regression(logs, seismic)
    return mixed if _is_better(seismic - logs @ mixed, seismic - logs @ alone) else alone


def _regression(logs: Floats, seismic: Floats) -> Floats:
    """[log, volume], about the means."""
    return np.asarray(np.linalg.lstsq(logs - logs.mean(axis=0), seismic)[0], np.float64)


def _is_better(residuals: Floats, others: Floats) -> bool:
    needed = np.exp(max(_TELLING, _BY_CHANCE / len(residuals)))
    return bool(needed * np.linalg.det(np.cov(residuals.T)) < np.linalg.det(np.cov(others.T)))


def _slopes(logs: Floats, seismic: Floats) -> Floats:
    """By least squares, on each axis."""
    covariances = np.mean((logs - logs.mean(axis=0)) * (seismic - seismic.mean(axis=0)), axis=0)
    return np.asarray(covariances / np.maximum(logs.var(axis=0), _NEVER_ZERO), np.float64)


def aligned(well: TiedLogs, response: Response) -> TiedLogs:
    """The well with a small mis-tie taken out, which would otherwise pass for blur and noise."""
    if np.count_nonzero(well.paired) < _PAIRS_TO_FIT:
        return well
    expected = response.scaled(well.blurred(response.blur))

    def misfit(moved: TiedLogs) -> float:
        residuals = response.whitened((moved.seismic - expected)[moved.paired])
        return float(residuals.var(axis=0).sum()) if len(residuals) >= _PAIRS_TO_FIT else np.inf

    reach = round(_LARGEST_SHIFT / well.nodes.step)
    smallest_first = sorted(range(-reach, reach + 1), key=abs)
    return min(map(well.shifted, smallest_first), key=misfit)


def correlation(wells: Sequence[TiedLogs], blur: float) -> float:
    """Of the volumes with the blurred logs, on the axis where they agree better."""
    seismic = np.vstack([well.seismic[well.paired] for well in wells])
    logs = np.vstack([well.blurred(blur)[well.paired] for well in wells])
    products = (seismic - seismic.mean(axis=0)) * (logs - logs.mean(axis=0))
    spreads = np.maximum(seismic.std(axis=0) * logs.std(axis=0), _NEVER_ZERO)
    return float(np.max(products.mean(axis=0) / spreads))
