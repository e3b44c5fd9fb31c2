"""The cube's crossplot as a mixture of the wells' classes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Integers
from lithocube.schemes.shares.abundance import expected_tilts, likeliest_abundance
from lithocube.schemes.shares.beds import WellRock, well_rock
from lithocube.schemes.shares.cells import Cells
from lithocube.schemes.shares.drift import ROOM_TO_MOVE, Drift
from lithocube.schemes.shares.pseudo_wells import pseudo_wells
from lithocube.schemes.shares.response import Response, TiedLogs
from lithocube.schemes.shares.trend import fit_trend

_PURITY_LEVELS = 4
_OWN_SCATTER = 0.7  # A log keeps this much of its departure from its class's mean.
_LEAST_DENSITY = 1e-8
_NEVER_ZERO = 1e-30
_UNLIKE_DENSITY = 1e-6  # A cell where every kind is thinner than this is like none of them.


class Mixture(NamedTuple):
    """Shares are by class, in the order of `WellRock.codes`."""

    shares: Floats
    covariance: Floats  # Of the classes' abundances, from which the shares follow.
    clarity: Floats  # The part of the variance of being in a class that the volumes explain.
    weights: Floats  # For each node of the wells, how common its kind is in the cube.
    unlike: float  # The share of the cube that lies far from all of the wells' rock.


class _Kinds(NamedTuple):
    """The rock in groups of one setting and about one purity."""

    of_nodes: Integers
    settings: Integers  # Of each kind, as a position among the classes.
    sizes: Floats  # In nodes.
    traits: Floats  # [kind, tilt]: whether it is of each setting, then its purity within that.
    densities: Floats  # [kind, class, cell]. Each kind's sum to 1.


def unmix(
    cube: Floats, z: Floats, wells: Sequence[TiedLogs], response: Response, drifts: bool = False
) -> Mixture:
    """Each class's share of the [sample, 2] points of the cube, which lie at `z`.

    If the rock `drifts`, it need not lie in the cube just where the wells put it.
    """
    trend = fit_trend(wells)
    level_cube = cube - trend.at(z) @ response.gain
    level_wells = [replace(well, logs=well.logs - trend.at(well.nodes.z)) for well in wells]
    smooth_wells, response = _smoothed(level_wells, response)
    drilled = well_rock(smooth_wells, response)
    rock = well_rock([*smooth_wells, *pseudo_wells(smooth_wells, response.blur)], response)

    points = response.whitened(level_cube)
    cells = Cells.over(points, ROOM_TO_MOVE if drifts else 0.0)
    in_cells = cells.counts(points) / len(points)
    kinds = _kinds(rock._replace(points=response.whitened(rock.points)), cells)
    densities = kinds.densities.sum(axis=1)
    expected = expected_tilts(drilled)
    drift = Drift.over(cells, kinds.settings, len(rock.codes)) if drifts else None
    abundance = likeliest_abundance(in_cells, densities, kinds.sizes, kinds.traits, expected, drift)

    # Bayes' rule shares each cell out among the classes.
    in_cube = drift.moved(kinds.densities, abundance.moves) if drift else kinds.densities
    by_class = np.tensordot(abundance.weights, in_cube, axes=1) + _NEVER_ZERO
    chances = by_class / by_class.sum(axis=0)
    shares = chances @ in_cells
    explained = (chances - shares[:, None]) ** 2 @ in_cells
    make_up = kinds.densities.sum(axis=2)
    return Mixture(
        shares=shares,
        covariance=make_up.T @ abundance.covariance @ make_up,
        clarity=explained / (shares * (1 - shares)),
        weights=(abundance.weights / kinds.sizes)[kinds.of_nodes[: drilled.labels.size]],
        unlike=float(in_cells[densities.max(axis=0) < _UNLIKE_DENSITY].sum()),
    )


def _smoothed(wells: Sequence[TiedLogs], response: Response) -> tuple[list[TiedLogs], Response]:
    """Part of the scatter within classes is moved from the logs to the noise.

    A class of few beds is then a smooth cloud, and not a few spots, yet no wider than it was.
    """
    labels = np.concatenate([well.labels[well.usable] for well in wells])
    logs = np.vstack([well.logs[well.usable] for well in wells])
    means = {code: logs[labels == code].mean(axis=0) for code in np.unique(labels).tolist()}
    smooth_wells = []
    scatter = []
    for well in wells:
        departures = np.zeros(well.logs.shape)
        for code, mean in means.items():
            departures[well.labels == code] = well.logs[well.labels == code] - mean
        smooth_wells.append(replace(well, logs=well.logs - (1 - _OWN_SCATTER) * departures))
        scatter.append(replace(well, logs=departures).blurred(response.blur)[well.usable])
    moved = (1 - _OWN_SCATTER**2) * np.cov((np.vstack(scatter) @ response.gain).T)
    return smooth_wells, response._replace(noise=response.noise + moved)


def _kinds(rock: WellRock, cells: Cells) -> _Kinds:
    codes = rock.codes
    level = np.minimum(rock.purity * _PURITY_LEVELS, _PURITY_LEVELS - 1).astype(np.int64)
    keys = np.searchsorted(codes, rock.settings) * _PURITY_LEVELS + level
    keys, of_nodes, sizes = np.unique(keys, return_inverse=True, return_counts=True)

    in_setting = np.eye(len(codes))[keys // _PURITY_LEVELS]
    purity = np.bincount(of_nodes, rock.purity) / sizes
    usual_purity = (sizes * purity) @ in_setting / np.maximum(sizes @ in_setting, 1)
    traits = np.hstack([in_setting, in_setting * (purity[:, None] - usual_purity)])

    densities = np.zeros((keys.size, len(codes), cells.size))
    for kind, size in enumerate(sizes):
        nodes = np.flatnonzero(of_nodes == kind)
        for code in np.unique(rock.labels[nodes]).tolist():
            points = rock.points[nodes[rock.labels[nodes] == code]]
            counts = cells.noisy_counts(points) + _LEAST_DENSITY * len(points)
            densities[kind, codes.index(code)] = counts / size
    return _Kinds(of_nodes, keys // _PURITY_LEVELS, sizes.astype(np.float64), traits, densities)
