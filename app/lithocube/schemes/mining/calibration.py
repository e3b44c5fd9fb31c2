"""Fitting data mining's shale line and cut-offs to labelled wells."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Mask
from lithocube.base.errors import require
from lithocube.base.values import Range, replace
from lithocube.rockphysics.attributes import Arrays
from lithocube.rockphysics.lines import fit_line
from lithocube.schemes.fit_data import FitData
from lithocube.schemes.fit_steps import FitStep
from lithocube.schemes.mining.cuts import FEWEST_SAMPLES, best_cut, thirds
from lithocube.schemes.mining.rules import MiningRules, Rules

_CLEAR_TREND = 0.5  # The correlation from which the shales' long axis is more than noise.
_LEAST_SHARE_SEEN = 0.5  # Of the labelled samples, that the volumes must reach to be fitted to.


class _Rocks(NamedTuple):
    """Which samples are of each kind. A fluid may have none."""

    shale: Mask
    gas: Mask
    oil: Mask
    water: Mask

    @property
    def reservoir(self) -> Mask:
        return self.gas | self.oil | self.water


def calibrate_to_wells(scheme: Rules, data: FitData, meaning: Mapping[str, Sequence[int]]) -> Rules:
    """Fit at seismic scale. `meaning` lists the classes that are shale, gas, oil and water."""
    source = _source(scheme, data)
    training = data.labelled(scheme.attributes(), source)
    groups = {kind: np.isin(training.labels, codes) for kind, codes in meaning.items()}
    scheme = calibrate(scheme, training.samples.values, groups, data.porosity())
    meanings = tuple((code, kind) for kind, codes in meaning.items() for code in codes)
    record = FitStep("calibration", source, data.zone, training.wells)
    return replace(scheme, meanings=meanings).with_fit(record, "cut-offs")


def _source(scheme: MiningRules, data: FitData) -> Literal["seismic", "upscaled"]:
    """Volumes have weaker contrasts than any logs, so cut-offs from logs would miss their pay."""
    along_wells = data.labelled(scheme.attributes(), "seismic")
    is_seen = _is_known(scheme, along_wells.samples.values)[along_wells.labels > 0]
    return "seismic" if is_seen.size and is_seen.mean() >= _LEAST_SHARE_SEEN else "upscaled"


def _is_known(scheme: MiningRules, values: Arrays) -> Mask:
    known: Mask = np.all([np.isfinite(values[name]) for name in scheme.attributes()], axis=0)
    return known


def calibrate(scheme: Rules, values: Arrays, groups: Mapping[str, Mask], porosity: Floats) -> Rules:
    """Fit to samples. `groups` has masks for shale, gas, oil and water; a fluid may be absent."""
    rocks = _usable_rocks(scheme, values, groups)
    scheme = _with_shale_line(scheme, values, rocks.shale)
    pc1, pc2, fluid_term = scheme.components(values)

    reservoir_pc2 = pc2[rocks.reservoir]
    shale_pc2 = pc2[rocks.shale]
    if np.median(reservoir_pc2) > np.median(shale_pc2):
        scheme = replace(scheme, side="above", reservoir_cut=best_cut(shale_pc2, reservoir_pc2))
    else:
        scheme = replace(scheme, side="below", reservoir_cut=best_cut(reservoir_pc2, shale_pc2))

    return replace(
        scheme,
        porosity_cuts=thirds(pc1[rocks.reservoir]),
        fluid_cuts=_fluid_cuts(fluid_term, rocks),
        porosity_line=_porosity_line(pc1[rocks.reservoir], porosity[rocks.reservoir]),
    )


def _usable_rocks(scheme: MiningRules, values: Arrays, groups: Mapping[str, Mask]) -> _Rocks:
    known = _is_known(scheme, values)
    rocks = _Rocks(*(known & groups.get(kind, False) for kind in _Rocks._fields))
    require(
        min(np.count_nonzero(rocks.shale), np.count_nonzero(rocks.reservoir)) >= FEWEST_SAMPLES,
        f"Calibration needs at least {FEWEST_SAMPLES} labelled samples each of shale and "
        "reservoir.",
        "Label the wells in Classify > Labels, and say which class is which.",
    )
    meanings_of_sample = np.sum(rocks, axis=0)
    require(
        np.all(meanings_of_sample <= 1),
        "A class is given two meanings.",
        "Make each class one of shale, gas, oil and water.",
    )
    return rocks


def _with_shale_line(scheme: Rules, values: Arrays, shale: Mask) -> Rules:
    """Uniform shales are a round cloud with no long axis; the slope then stays as it is."""
    trend = fit_line(values["relative_ip"][shale], values["relative_is"][shale], orthogonal=True)
    if trend.correlation >= _CLEAR_TREND:
        return replace(scheme, slope=trend.slope)
    return scheme


def _fluid_cuts(fluid_term: Floats, rocks: _Rocks) -> Range:
    """Each fluid is cut from its neighbour only: beside plentiful water, oil would count as gas."""
    gas = fluid_term[rocks.gas]
    oil = fluid_term[rocks.oil]
    water = fluid_term[rocks.water]
    if oil.size == 0:
        gas_cut = best_cut(gas, water)
        return gas_cut, gas_cut
    oil_cut = best_cut(oil, water)
    return min(best_cut(gas, oil), oil_cut), oil_cut


def _porosity_line(pc1: Floats, porosity: Floats) -> Range | None:
    if np.isfinite(porosity).sum() < FEWEST_SAMPLES:
        return None
    line = fit_line(pc1, porosity)
    return line.slope, line.intercept
