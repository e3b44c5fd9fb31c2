"""Searching the whole trace header for two numbers that form a grid."""

from itertools import product

import numpy as np

from lithocube.base.arrays import Integers
from lithocube.formats.segy.fields import LAST_NUMBER_BYTE, TraceField
from lithocube.formats.segy.numbers import LAST_SHORT_BYTE, HeaderNumber
from lithocube.formats.segy.probes import Candidate, LineBytes, Probes, assess
from lithocube.survey.grid import fit_affine

# Coordinates and the time of recording can form grids of their own.
_NOT_LINES = (
    *range(TraceField.SourceGroupScalar, TraceField.WeatheringVelocity),
    *range(TraceField.YearDataRecorded, TraceField.TimeBaseCode),
)
_COORDINATES = ((TraceField.CDP_X, TraceField.CDP_Y), (TraceField.SourceX, TraceField.SourceY))
_LARGEST_SHORT = 32767
_LEAST_REGULAR_SHARE = 0.6
_MOST_OF_A_KIND = 8  # Real headers have one or two.


def grids_anywhere(probes: Probes) -> list[Candidate]:
    """Each with the lower byte first. Copies of the same numbers count once."""
    slow = []
    fast = []
    for number, values in _varying_numbers(probes).items():
        steps = np.diff(values)[probes.neighbours]
        if steps.size and np.mean(steps == 0) >= 0.5:
            slow.append(number)
        elif _is_regular(steps) and not probes.counts_traces(values):
            fast.append(number)
    pairs = product(slow[:_MOST_OF_A_KIND], fast[:_MOST_OF_A_KIND])
    candidates = [assess(probes, LineBytes(*sorted(pair))) for pair in pairs]
    grids = [each for each in candidates if each.tells_traces_apart and each.forms_grid]
    return [grid for grid in grids if _fits_map(probes, grid.pair)]


def _varying_numbers(probes: Probes) -> dict[HeaderNumber, Integers]:
    """Whole fields come first, and a byte is in only one: half of a number varies like it."""
    aligned = [probes.number_at(byte) for byte in range(1, LAST_NUMBER_BYTE + 1, 4)]
    straddling = [HeaderNumber(byte) for byte in range(3, LAST_NUMBER_BYTE, 4)]
    straddling = [each for each in straddling if probes.values(each).max() > _LARGEST_SHORT]
    shorts = [HeaderNumber(byte, "int16") for byte in range(1, LAST_SHORT_BYTE + 1, 2)]
    taken = set(_NOT_LINES)
    if not probes.holds_lines(HeaderNumber(TraceField.CDP_X)):
        taken.update(range(TraceField.CDP_X, TraceField.INLINE_3D))
    found: dict[HeaderNumber, Integers] = {}
    for number in (*aligned, *straddling, *shorts):
        own_bytes = range(number.byte, number.byte + (2 if number.format == "int16" else 4))
        if not taken.isdisjoint(own_bytes) or not probes.holds_lines(number):
            continue
        values = probes.values(number)
        if np.ptp(values) > 0:
            taken.update(own_bytes)
            if not any(np.array_equal(values, other) for other in found.values()):
                found[number] = values
    return found


def _is_regular(steps: Integers) -> bool:
    """Most steps are of one size. A survey written back and forth has both signs."""
    _, counts = np.unique(np.abs(steps), return_counts=True)
    return bool(steps.size and counts.max() >= _LEAST_REGULAR_SHARE * steps.size)


def _fits_map(probes: Probes, pair: LineBytes) -> bool:
    """Shot points and a count within each form a grid too, but on the map they are a line."""
    probes = probes.numbered_by(pair)
    for x_byte, y_byte in _COORDINATES:
        if probes.moves(x_byte, y_byte):
            x = probes.numbers(x_byte)
            y = probes.numbers(y_byte)
            fit = fit_affine(probes.values(pair.inline), probes.values(pair.crossline), x, y)
            spacing = np.median(np.hypot(np.diff(x), np.diff(y))[probes.neighbours])
            return fit.affine is not None and bool(fit.misfit <= 2 * spacing)
    return True
