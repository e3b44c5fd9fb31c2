"""A well's logs at even steps of a volume's z, where they can be blurred as the volume is."""

from dataclasses import dataclass

import numpy as np

from lithocube.base.arrays import Floats, Integers

_LONGEST_STEP = 1.0  # ms or m.
_GAP_IN_SAMPLES = 1.5  # A node that is farther than this from a log sample lies in a gap.
_BLUR_REACH = 4  # In standard deviations.
_NEVER_ZERO = 1e-12


@dataclass(frozen=True, eq=False)
class Nodes:
    """Even steps of the z that a well has travelled, up or down.

    That is z itself until the well turns up. A level stretch takes few nodes, as it shows little
    thickness, and a leg that climbs is not mixed with the one that went down.
    """

    step: float
    z: Floats  # Of each node.
    nearest: Integers  # For each node, the log sample nearest to it; -1 in a gap of the log.
    of_samples: Floats  # For each log sample, its fractional node; NaN if it has no z.

    @staticmethod
    def along(z: Floats, volume_start: float, volume_step: float) -> "Nodes":
        """`z` has a value for each log sample, two of them finite. Volume samples fall on nodes."""
        step = volume_step / float(np.ceil(volume_step / _LONGEST_STEP))
        placed = np.flatnonzero(np.isfinite(z))
        moves = np.abs(np.diff(z[placed]))
        travelled = z[placed[0]] + np.concatenate([[0], np.cumsum(moves)])
        in_steps = (travelled - volume_start) / step
        in_steps -= np.round(in_steps[0])
        nodes = np.arange(round(in_steps[-1]) + 1)

        nearest = np.round(np.interp(nodes, in_steps, np.arange(placed.size))).astype(np.int64)
        reach = max(0.5, _GAP_IN_SAMPLES * float(np.median(moves)) / step)
        is_logged = np.abs(in_steps[nearest] - nodes) <= reach
        of_samples = np.full(z.shape, np.nan)
        of_samples[placed] = in_steps
        return Nodes(
            step=step,
            z=np.interp(nodes, in_steps, z[placed]),
            nearest=np.where(is_logged, placed[nearest], -1),
            of_samples=of_samples,
        )

    def means(self, log: Floats) -> Floats:
        """The log's mean about each node or, if it is coarser than they are, its nearest value."""
        usable = np.isfinite(log) & np.isfinite(self.of_samples)
        node = np.clip(np.round(self.of_samples[usable]), 0, self.z.size - 1).astype(np.int64)
        counts = np.bincount(node, minlength=self.z.size)
        sums = np.bincount(node, log[usable], minlength=self.z.size)
        nearest = np.where(self.nearest >= 0, log[self.nearest], np.nan)
        return np.where(counts > 0, sums / np.maximum(counts, 1), nearest)

    def blurred(self, values: Floats, blur: float) -> Floats:
        """A Gaussian mean of values at the nodes. Gaps weigh nothing, and stay gaps."""
        from scipy.ndimage import gaussian_filter1d

        def smooth(series: Floats) -> Floats:
            sigma = blur / self.step
            return np.asarray(
                gaussian_filter1d(series, sigma, mode="constant", truncate=_BLUR_REACH)
            )

        known = np.isfinite(values)
        weights = np.maximum(smooth(known.astype(np.float64)), _NEVER_ZERO)
        return np.where(known, smooth(np.where(known, values, 0)) / weights, np.nan)

    def blurred_log(self, log: Floats, blur: float) -> Floats:
        """A log blurred, at its own samples."""
        at_nodes = self.blurred(self.means(log), blur)
        known = np.flatnonzero(np.isfinite(at_nodes))
        if not known.size:
            return np.full(log.shape, np.nan)
        return np.where(
            np.isfinite(log), np.interp(self.of_samples, known, at_nodes[known]), np.nan
        )
