"""Units that one curve leaves open, settled by making several curves describe one rock."""

from collections.abc import Callable, Mapping
from itertools import product

import numpy as np

from lithocube.base.values import Range
from lithocube.formats.findings import Findings
from lithocube.formats.text.mnemonics import is_slowness
from lithocube.formats.wells.picks import Pick
from lithocube.rockphysics.attributes import ATTRIBUTES
from lithocube.rockphysics.units import Unit

Option = tuple[Unit, ...]  # One way to read the logs of a pair: a unit for each.

_PAIRS = (("vp", "vs"), ("ip", "is"), ("lambda_rho", "mu_rho"))
_P_WAVE_ROLES = ("vp", "ip")  # The pairs that these lead have Vp/Vs as their ratio.
_POSSIBLE_RATIO = (1.15, 12.0)  # Of a whole log's Vp/Vs; below 1.15 the bulk modulus is negative.
# Gardner's relation: density in g/cm3 = 0.31 * (Vp in m/s) ** 0.25.
_GARDNER_FACTOR = 0.31
_GARDNER_POWER = 0.25
_GARDNER_SLACK = 0.4  # g/cm3; half the change that mistaking feet for metres makes.


def narrow_units(picks: Mapping[str, Pick], findings: Findings) -> None:
    """Keep, in each pick's `units`, those in which P, S and density logs make one rock."""
    for roles in _PAIRS:
        pair = [picks[role] for role in roles if role in picks]  # Either may be missing.
        if pair and all(pick.units for pick in pair):
            _narrow_pair(pair, picks.get("rho"), findings)


def _narrow_pair(pair: list[Pick], density: Pick | None, findings: Findings) -> None:
    """The strongest evidence comes first, and the rest only chooses among what it leaves."""
    options: list[Option] = list(product(*(pick.units for pick in pair)))
    if len(pair) == 2 and pair[0].role in _P_WAVE_ROLES:
        options = _prefer_usual_ratio(options, pair, findings)
    if pair[0].role == "vp" and density and len(density.units) == 1:
        options = _prefer_gardner(options, pair[0], density)
    for at, pick in enumerate(pair):
        options = _prefer_as_named(options, at, pick.name)
    options = _prefer(options, lambda units: len(set(units)) == 1)  # The same unit for both.
    for at, pick in enumerate(pair):
        pick.units = list(dict.fromkeys(units[at] for units in options))


def _prefer(options: list[Option], test: Callable[[Option], bool]) -> list[Option]:
    """Those that pass the test; all of them if none does."""
    return [units for units in options if test(units)] or options


def _prefer_usual_ratio(
    options: list[Option], pair: list[Pick], findings: Findings
) -> list[Option]:
    p_wave, s_wave = pair
    p_median, s_median = _shared_medians(p_wave, s_wave)

    def ratio(units: Option) -> float:
        return float(np.divide(units[0].convert(p_median), units[1].convert(s_median)))

    def is_usual(units: Option) -> bool:
        return not _is_outside(ratio(units), ATTRIBUTES["vp_vs"].typical)

    def keeps_a_declared_unit(units: Option) -> bool:
        return units[0] == p_wave.declared_unit or units[1] == s_wave.declared_unit

    if not all(_is_outside(ratio(units), _POSSIBLE_RATIO) for units in options):
        return _prefer(options, is_usual)

    # A declared unit may be wrong even though its curve alone looks like rock.
    wider = product(_units_from_values(p_wave), _units_from_values(s_wave))
    usual: list[Option] = [units for units in wider if is_usual(units)]
    if usual:
        return _prefer(usual, keeps_a_declared_unit)
    findings.warn(
        f"{p_wave.name} and {s_wave.name} give a Vp/Vs of {ratio(options[0]):.2g}, "
        "which is impossible rock: check the curves and their units."
    )
    return _prefer(options, is_usual)


def _is_outside(ratio: float, limits: Range) -> bool:
    """False for NaN, so that a log without values rules nothing out."""
    low, high = limits
    return ratio < low or ratio > high


def _units_from_values(pick: Pick) -> list[Unit]:
    """The units that are possible when the file's word counts for nothing."""
    return pick.units if pick.chosen_unit else pick.guessed_units(pick.attribute.typical)


def _prefer_gardner(options: list[Option], sonic: Pick, density: Pick) -> list[Option]:
    sonic_median, density_median = _shared_medians(sonic, density)
    measured = density.units[0].convert(density_median)

    def suits_density(units: Option) -> bool:
        velocity = units[0].convert(sonic_median)
        predicted = _GARDNER_FACTOR * velocity**_GARDNER_POWER
        return bool(abs(measured - predicted) <= _GARDNER_SLACK)

    return _prefer(options, suits_density)


def _prefer_as_named(options: list[Option], at: int, name: str) -> list[Option]:
    """A curve called DT is likelier to be a slowness, and one called VP a velocity."""
    named_as_slowness = is_slowness(name)
    return _prefer(options, lambda units: bool(units[at].over) == named_as_slowness)


def _shared_medians(first: Pick, second: Pick) -> tuple[float, float]:
    """Medians over the depths that both logs cover, if there are any."""
    both = (first.curve.values > 0) & (second.curve.values > 0)
    if not both.any():
        return first.median, second.median
    first_median = float(np.median(first.curve.values[both]))
    second_median = float(np.median(second.curve.values[both]))
    return first_median, second_median
