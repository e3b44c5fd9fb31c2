"""Data mining's cut-offs from the samples' own spread, with no labels."""

from statistics import NormalDist

import numpy as np

from lithocube.base.arrays import Floats, Mask
from lithocube.base.errors import require
from lithocube.base.values import Range, replace
from lithocube.rockphysics.attributes import Arrays
from lithocube.rockphysics.background import (
    Scatter,
    Strictness,
    background_edge,
    commonest,
    eased,
    is_plentiful,
    pay_where_known,
)
from lithocube.schemes.mining.cuts import FEWEST_SAMPLES, thirds
from lithocube.schemes.mining.rules import Rules

_GAS = Strictness(deviations=3.0, strays=0.005, pay_missed=0.35)
_OIL = Strictness(deviations=2.0, strays=0.01, pay_missed=0.25)
_FARTHEST_RESERVOIR_CUT = 3.0  # Deviations of the shale's noise.
_LEAST_NOISE = 1e-4  # km/s·g/cm³. Less is the rounding of a noise-free model.
_LEAST_EXCESS = 2  # Reservoir holds this many times the samples that noise would put there.
_TRIAL_CUTS = 40
_MEDIAN = 50
_ONE_DEVIATION_DOWN = 15.87  # The percentile, in a normal distribution.
_PAY_DEVIATIONS = 5.0  # From wet reservoir, where there are no absolute impedances to tell pay by.


def with_missing_cuts(scheme: Rules, values: Arrays, of_pay: Arrays | None = None) -> Rules:
    """Each cut-off that is left out, given those that are stated.

    `of_pay` is what the same volumes show where there is known to be pay.
    """
    known = np.all([np.isfinite(values[name]) for name in scheme.attributes()], axis=0)
    require(known.sum() >= FEWEST_SAMPLES, "There are too few samples to set cut-offs from.")
    values = {name: array[known] for name, array in values.items()}
    pc1, pc2, fluid_term = scheme.components(values)
    pay = _pay_by_impedances(values)

    if scheme.reservoir_cut is None:
        has_pay = of_pay is not None or (pay is not None and bool(pay.any()))
        cut = scheme.side_sign * _reservoir_cut(scheme.side_sign * pc2, has_pay)
        scheme = replace(scheme, reservoir_cut=cut)
    reservoir = scheme.is_reservoir(pc2)
    if reservoir.sum() < FEWEST_SAMPLES:  # Next to nothing will meet the other cut-offs.
        reservoir = np.ones_like(reservoir)
    fluid_cuts = _fluid_cuts(fluid_term, reservoir, pay)
    if of_pay is not None:
        fluid_cuts = _eased_cuts(fluid_cuts, scheme, of_pay)
    return replace(
        scheme,
        porosity_cuts=scheme.porosity_cuts or thirds(pc1[reservoir]),
        fluid_cuts=scheme.fluid_cuts or fluid_cuts,
    )


def _pay_by_impedances(values: Arrays) -> Mask | None:
    if "ip" not in values or "is" not in values:
        return None
    if np.isfinite(values["ip"] + values["is"]).sum() < FEWEST_SAMPLES:
        return None
    return pay_where_known(values["ip"], values["is"])


def _reservoir_cut(across: Floats, has_pay: bool) -> float:
    """One standard deviation out or, until noise explains under half of what passes, farther."""
    shale = commonest(across)
    noise = NormalDist(shale.centre, max(shale.deviation, _LEAST_NOISE))
    nearest = float(np.mean(across)) + max(float(np.std(across)), _LEAST_NOISE)
    if has_pay:  # Then there is reservoir, though so much of it may hide the shale's own noise.
        return nearest
    farthest = max(nearest, noise.mean + _FARTHEST_RESERVOIR_CUT * noise.stdev)
    for cut in np.linspace(nearest, farthest, _TRIAL_CUTS).tolist():
        if np.mean(across > cut) >= _LEAST_EXCESS * (1 - noise.cdf(cut)):
            return float(cut)
    return farthest


def _fluid_cuts(fluid_term: Floats, reservoir: Mask, pay: Mask | None) -> Range:
    """The gas and oil cut-offs: far below the bulk of the reservoir, which is taken to be wet."""
    lightness = -fluid_term[reservoir]
    middle, heavier = np.percentile(lightness, [_MEDIAN, _ONE_DEVIATION_DOWN]).tolist()
    wet = Scatter(middle, middle - heavier)  # The side that hydrocarbon does not widen.
    if pay is None:
        far_out = lightness > wet.centre + _PAY_DEVIATIONS * max(wet.deviation, _LEAST_NOISE)
        reservoir_pay = far_out & is_plentiful(far_out, fluid_term.size)
    else:
        reservoir_pay = pay[reservoir]
    gas_cut = -background_edge(lightness, wet, reservoir_pay, _GAS, fluid_term.size)
    oil_cut = -background_edge(lightness, wet, reservoir_pay, _OIL, fluid_term.size)
    return min(gas_cut, oil_cut), oil_cut


def _eased_cuts(cuts: Range, scheme: Rules, of_pay: Arrays) -> Range:
    """Raised until they take in most of the pay that counts as reservoir."""
    _, pc2, fluid_term = scheme.components(of_pay)
    lightness = -fluid_term[scheme.is_reservoir(pc2)]
    gas_cut, oil_cut = cuts
    return -eased(-gas_cut, lightness, _GAS), -eased(-oil_cut, lightness, _OIL)
