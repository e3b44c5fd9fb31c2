"""Class densities and their posterior, tabulated over the crossplot."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Codes, Floats, Floats32, Mask
from lithocube.base.values import replace
from lithocube.schemes.codes import NO_DATA, UNCLASSIFIED
from lithocube.schemes.density import ClassDensity
from lithocube.schemes.raster import Raster

TABLE_SIZE = 512
_MARGIN_BANDWIDTHS = 6  # Beyond the farthest reach, so that the table's rim holds no class.
_NEVER_ZERO = 1e-300


class Likelihoods(NamedTuple):
    raster: Raster
    maps: Floats  # [class, y, x]
    single_peaks: Floats  # For each class, the density that one sample gives its own cell.


class Posterior(NamedTuple):
    """Flat tables for `Raster.cells_of`, each with a last entry for no data."""

    raster: Raster
    winners: Codes
    probabilities: Floats32  # [class, cell]


def likelihoods(densities: tuple[ClassDensity, ...]) -> Likelihoods:
    # Codes and priors do not enter, so dragging a prior finds these in the cache.
    shapes = tuple(replace(density, code=1, prior=1.0, emphasis=1.0) for density in densities)
    return _tabulated(shapes)


@lru_cache(maxsize=4)
def _tabulated(densities: tuple[ClassDensity, ...]) -> Likelihoods:
    corners = []
    for density in densities:
        margin = _MARGIN_BANDWIDTHS * np.sqrt(np.diag(density.covariance))
        corners.append(density.positions.min(axis=0) - margin)
        corners.append(density.positions.max(axis=0) + margin)
    raster = Raster.over(np.min(corners, axis=0), np.max(corners, axis=0), TABLE_SIZE)
    maps = [raster.density(density) for density in densities]
    return Likelihoods(
        raster,
        np.array([each.shares for each in maps]),
        np.array([each.single_peak for each in maps]),
    )


def posterior(densities: tuple[ClassDensity, ...], reach: float) -> Posterior:
    """Bayes' rule in each cell: P(class | x, y) is proportional to prior × density."""
    tables = likelihoods(densities)
    codes = np.array([density.code for density in densities])
    priors = np.array([density.prior for density in densities])[:, None, None]
    emphases = np.array([density.emphasis for density in densities])[:, None, None]
    near = _within_reach(tables, priors, reach)

    weighted = tables.maps * priors
    winners = np.where(near, codes[(weighted * emphases).argmax(axis=0)], UNCLASSIFIED)
    total = np.maximum(weighted.sum(axis=0), _NEVER_ZERO)
    shares = np.where(near, weighted / total, np.nan).reshape(len(densities), -1)

    no_data_column = np.full((len(densities), 1), np.nan)
    return Posterior(
        tables.raster,
        np.append(winners, NO_DATA).astype(np.int8),
        np.hstack([shares, no_data_column]).astype(np.float32),
    )


def classified_maps(densities: tuple[ClassDensity, ...], reach: float) -> Floats:
    """The likelihoods, with zeros wherever a sample is left unclassified."""
    tables = likelihoods(densities)
    return tables.maps * _within_reach(tables, np.ones((len(densities), 1, 1)), reach)


def _within_reach(tables: Likelihoods, priors: Floats, reach: float) -> Mask:
    """Where some possible class is as dense as one sample is, `reach` bandwidths from itself."""
    thinnest = tables.single_peaks[:, None, None] * np.exp(-(reach**2) / 2)
    near: Mask = np.any((tables.maps >= thinnest) & (priors > 0), axis=0)
    # The rim stands for all that lies beyond the table.
    near[[0, -1], :] = False
    near[:, [0, -1]] = False
    return near
