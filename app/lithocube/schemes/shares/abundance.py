"""How much more common each kind of rock is in the cube than in the wells.

The wells say what to expect, and how firmly; the cube's crossplot says the rest. A coal that every
well has alike is held near the wells' share. Pay that some wells were drilled for is left free.
"""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.schemes.shares.beds import WellRock
from lithocube.schemes.shares.drift import Drift

# The cube counts as so many independent samples, however large it is: the densities come from a
# few wells, and finer features of its crossplot would be fitted to their faults.
_CUBE_SAMPLES = 300
_BED_VARIANCE = 0.3  # Of the logarithm of a share that rests on one bed.
_LONE_WELL_VARIANCE = 0.5  # One well cannot show how wells differ.
_SITING = 0.5  # Wells are sited on what varies: this much of its variance is taken off its share.
_PURITY_DEVIATION = 1.5
_DEGREES_OF_FREEDOM = 4  # Student's tails let the cube overrule wells that are all on the pay.
_NEVER_ZERO = 1e-8  # A move empties the cells at one rim.
_STEPS = 40
_STEP_SHARE = 0.5  # Whole steps can swing to and fro.


class Expectation(NamedTuple):
    """Of the tilts: each class's logarithm of abundance, then each one's leaning to thick beds."""

    mean: Floats
    deviation: Floats


class Abundance(NamedTuple):
    weights: Floats  # Of each kind of rock in the cube. They sum to 1.
    covariance: Floats  # Theirs.
    moves: Floats  # As a `Drift` takes them; empty without one.


def expected_tilts(rock: WellRock) -> Expectation:
    between_wells = _variance_between_wells(rock.counts_by_well())
    beds = np.array(list(rock.bed_counts().values()))
    deviation = np.sqrt(between_wells + _BED_VARIANCE / beds)
    return Expectation(
        mean=np.concatenate([-_SITING * between_wells, np.zeros(beds.size)]),
        deviation=np.concatenate([deviation, np.full(beds.size, _PURITY_DEVIATION)]),
    )


def _variance_between_wells(counts: Floats) -> Floats:
    """Of the logarithm of each class's share, taken as log-normal. Long wells weigh more."""
    if len(counts) == 1:
        return np.full(counts.shape[1], _LONE_WELL_VARIANCE)
    lengths = counts.sum(axis=1)
    variance = np.diag(np.cov(counts.T / lengths, aweights=lengths))
    mean = counts.sum(axis=0) / lengths.sum()
    return np.asarray(np.log1p(variance / mean**2), np.float64)


def likeliest_abundance(
    cube: Floats,
    densities: Floats,
    in_wells: Floats,
    traits: Floats,
    expected: Expectation,
    drift: Drift | None = None,
) -> Abundance:
    """By Fisher's scoring. A kind's weight is its weight in the wells times exp(traits · tilts).

    `cube` is the share in each cell, `densities` is [kind, cell], and `traits` is [kind, tilt].
    """
    scaled_traits = traits * expected.deviation
    tilt_count = expected.mean.size
    # The tilts, in deviations from their means, and then the moves.
    surprises = np.zeros(tilt_count + (2 * drift.setting_count if drift else 0))
    for _ in range(_STEPS):
        tilts, moves = np.split(surprises.copy(), [tilt_count])
        moved = drift.moved(densities, moves) + _NEVER_ZERO if drift else densities
        weights = in_wells * np.exp(traits @ expected.mean + scaled_traits @ tilts)
        weights /= weights.sum()
        weight_slopes = weights[:, None] * (scaled_traits - weights @ scaled_traits)
        mixed = weights @ moved
        mixed_slopes = weight_slopes.T @ moved
        if drift:
            mixed_slopes = np.vstack([mixed_slopes, drift.slopes(weights[:, None] * moved)])

        firmness = _DEGREES_OF_FREEDOM / (_DEGREES_OF_FREEDOM - 1 + surprises**2)
        gradient = _CUBE_SAMPLES * mixed_slopes @ (cube / mixed) - firmness * surprises
        information = _CUBE_SAMPLES * (mixed_slopes / mixed) @ mixed_slopes.T + np.diag(firmness)
        step = np.linalg.solve(information, gradient)
        surprises += _STEP_SHARE * step / max(1, np.abs(step).max())
    of_tilts = np.linalg.inv(information)[:tilt_count, :tilt_count]
    return Abundance(weights, weight_slopes @ of_tilts @ weight_slopes.T, moves)
