"""Weights for the classes under which a classifier gives each its share of the cube.

The likeliest class alone would lose thin pay, which is seldom the likeliest anywhere.
"""

from collections.abc import Callable

import numpy as np

from lithocube.base.arrays import Floats, Words

_FIRST_EXPONENT = 0.7
_LARGEST_RATIO = 8.0  # By which one round corrects a class, even if it has none of the cube.
_NEGLIGIBLE_SHARE = 1e-4
_CLOSE_ENOUGH = 0.02  # In the logarithm of each share.
_MAP_ROUNDS = 60

Counter = Callable[[Floats], Floats]  # From the classes' weights to their counts in the cube.


def matched_weights(shares: Floats, count: Counter, start: Floats, rounds: int) -> Floats:
    """The best of so many rounds. The shares are of the samples that get any class."""
    weights = start
    best = start
    least_error = np.inf
    exponents = np.full(shares.shape, _FIRST_EXPONENT)
    last_errors = np.zeros(shares.shape)
    for _ in range(rounds):
        counts = count(weights)
        counted = counts / max(counts.sum(), 1)
        errors = np.log((shares + _NEGLIGIBLE_SHARE) / (counted + _NEGLIGIBLE_SHARE))
        if errors @ errors < least_error:
            best = weights
            least_error = float(errors @ errors)
        if np.abs(errors).max() < _CLOSE_ENOUGH:
            break
        # Where classes overlap, a small change of weight moves many samples: overshoot halves it.
        exponents[errors * last_errors < 0] /= 2
        largest = np.log(_LARGEST_RATIO)
        weights = weights * np.exp(exponents * np.clip(errors, -largest, largest))
        last_errors = errors
    return best


def matched_on_map(shares: Floats, densities: Floats, cube_cells: Words) -> Floats:
    """For the class of most weight times density. `densities` is [class, y, x] on a raster."""
    flat = densities.reshape(len(densities), -1)
    cells, counts = np.unique(cube_cells[cube_cells < flat.shape[1]], return_counts=True)
    at_cube = flat[:, cells]
    classified_counts = np.where(at_cube.any(axis=0), counts, 0)

    def count(weights: Floats) -> Floats:
        winners = np.argmax(at_cube * weights[:, None], axis=0)
        return np.bincount(winners, classified_counts, len(weights)).astype(np.float64)

    return matched_weights(shares, count, shares, _MAP_ROUNDS)
