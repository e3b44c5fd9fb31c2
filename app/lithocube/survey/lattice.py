"""Picks on a regular map grid, which may be rotated: finding the grid, and interpolating on it."""

from itertools import product
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Integers32

NO_PICK = -1

_BATCH = 100_000  # Points worked on at once, so that memory does not grow with the map.
# A point this close to picked nodes, in their share of its weight, does not need the others.
_LEAST_PICKED_WEIGHT = 0.98
_ON_A_NODE = 0.1  # Of a step. Coordinates may be rounded to whole metres.
_SEED_PICKS = 400  # Those nearest the middle, from which the steps are first measured.
_SAME_STEP = 0.25  # Two steps that differ by less than this share of the shortest are one.
_FITTED_PICKS = 5000
_GROWTH = 3  # Of the distance from the middle, from one fit to the next.
_MOST_NODES_A_PICK = 20
_LEAST_SQUARES_A_PICK = 0.25  # With fewer whole squares, the picks lie on lines, not on a map.


class Lattice(NamedTuple):
    """Node [i, j] lies at origin + (i, j) @ steps. `picks[i, j]` numbers its pick, or is -1."""

    origin: Floats
    steps: Floats
    picks: Integers32

    def scaled(self, factor: float) -> "Lattice":
        return Lattice(self.origin * factor, self.steps * factor, self.picks)

    def interpolate(self, z: Floats, wanted: Floats) -> Floats:
        """z at each row of `wanted`, bilinearly. It is NaN in a square that lacks a corner."""
        with_hole = np.append(z, np.nan)
        nodes = with_hole[np.pad(self.picks, 1, constant_values=NO_PICK)]
        to_nodes = np.linalg.inv(self.steps)
        found = np.empty(len(wanted))
        for start in range(0, len(wanted), _BATCH):
            batch = slice(start, start + _BATCH)
            positions = (wanted[batch] - self.origin) @ to_nodes + 1  # One more for the padding.
            found[batch] = _bilinear(nodes, positions)
        return found


def _bilinear(nodes: Floats, positions: Floats) -> Floats:
    """The outermost nodes are NaN, so every point beyond them is too."""
    last = np.array(nodes.shape) - 1
    positions = np.clip(np.nan_to_num(positions), 0, last)
    corner = np.minimum(positions.astype(np.int64), last - 1)
    beyond = positions - corner
    shares = (1 - beyond, beyond)
    total = np.zeros(len(positions))
    picked_weight = np.zeros(len(positions))
    for i, j in product((0, 1), repeat=2):
        z = nodes[corner[:, 0] + i, corner[:, 1] + j]
        picked = np.isfinite(z)
        weight = shares[i][:, 0] * shares[j][:, 1] * picked
        total += weight * np.where(picked, z, 0)
        picked_weight += weight
    return total / np.where(picked_weight >= _LEAST_PICKED_WEIGHT, picked_weight, np.nan)


class _Frame(NamedTuple):
    """A lattice without its picks."""

    origin: Floats
    steps: Floats

    def nodes_at(self, points: Floats) -> Floats | None:
        """Rows of whole i and j; None if any point lies between nodes."""
        positions: Floats = (points - self.origin) @ np.linalg.pinv(self.steps)
        nodes: Floats = np.round(positions)
        positions -= nodes
        return nodes if np.abs(positions).max() < _ON_A_NODE else None

    def refitted(self, points: Floats) -> "_Frame":
        """The frame that puts the nodes nearest to these points most closely on them."""
        offsets = points - self.origin
        nodes = np.round(offsets @ np.linalg.pinv(self.steps))
        design = np.column_stack([np.ones(len(nodes)), nodes])
        fit = np.linalg.lstsq(design, offsets, rcond=None)[0]
        return _Frame(self.origin + fit[0], fit[1:])


def find_lattice(points: Floats) -> Lattice | None:
    """The regular grid on which all of these rows of two lie, in any order; None if none does."""
    frame = _fit_frame(points)
    if frame is None:
        return None
    nodes = np.empty(points.shape, np.int32)
    for start in range(0, len(points), _BATCH):
        batch = slice(start, start + _BATCH)
        whole = frame.nodes_at(points[batch])
        if whole is None or np.abs(whole).max() > np.iinfo(np.int32).max // 2:
            return None
        nodes[batch] = whole

    first = np.array([nodes[:, 0].min(), nodes[:, 1].min()])
    nodes -= first
    shape = (int(nodes[:, 0].max()) + 1, int(nodes[:, 1].max()) + 1)
    if shape[0] * shape[1] > _MOST_NODES_A_PICK * len(points):
        return None
    picks = np.full(shape, NO_PICK, np.int32)
    picks[nodes[:, 0], nodes[:, 1]] = np.arange(len(points), dtype=np.int32)
    if _whole_squares(picks) < _LEAST_SQUARES_A_PICK * len(points):
        return None
    return Lattice(frame.origin + first @ frame.steps, frame.steps, picks)


def _fit_frame(points: Floats) -> _Frame | None:
    """Rounded coordinates give a step only roughly, so the fit grows outwards from the middle."""
    middle = points[_distances(points, points.mean(axis=0)).argmin()]
    distances = _distances(points, middle)
    seed_count = min(_SEED_PICKS, len(points))
    seeds = np.argpartition(distances, seed_count - 1)[:seed_count]
    steps = _shortest_steps(points[seeds])
    if steps is None:
        return None
    frame = _Frame(middle, steps).refitted(points[seeds])
    reach = distances[seeds].max()
    farthest = distances.max()
    while reach < farthest:
        reach *= _GROWTH
        near = np.flatnonzero(distances <= reach)
        sample = np.concatenate([seeds, near[:: len(near) // _FITTED_PICKS + 1]])
        frame = frame.refitted(points[sample])
    return frame


def _distances(points: Floats, centre: Floats) -> Floats:
    distances: Floats = np.hypot(points[:, 0] - centre[0], points[:, 1] - centre[1])
    return distances


def _shortest_steps(points: Floats) -> Floats | None:
    """The shortest step between two points, and the shortest that leaves its line."""
    moves = (points[:, None] - points[None, :]).reshape(-1, 2)
    moves = moves[moves.any(axis=1)]
    if not len(moves):
        return None
    shortest = moves[np.hypot(*moves.T).argmin()]
    slack = _SAME_STEP * np.hypot(*shortest)
    first = _mean_near(moves, shortest, slack)

    along = first / np.hypot(*first)
    sideways = np.abs(moves @ (-along[1], along[0]))
    across = moves[sideways > np.maximum(2 * slack, np.abs(moves @ along))]
    if not len(across):
        return None
    second = _mean_near(across, across[np.hypot(*across.T).argmin()], slack)
    # Between distant rows, rounding can make a slanting step look the shortest.
    second -= np.round(second @ first / (first @ first)) * first
    return np.array([first, second])


def _mean_near(moves: Floats, move: Floats, slack: float) -> Floats:
    mean: Floats = moves[_distances(moves, move) <= slack].mean(axis=0)
    return mean


def _whole_squares(picks: Integers32) -> int:
    picked = picks != NO_PICK
    in_pairs = picked[1:] & picked[:-1]
    return int(np.count_nonzero(in_pairs[:, 1:] & in_pairs[:, :-1]))
