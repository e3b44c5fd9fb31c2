"""Which curve gives each attribute, and in which unit."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import product

import numpy as np

from lithocube.base.errors import require
from lithocube.base.values import Range, Value
from lithocube.formats.findings import Findings, counted, listed
from lithocube.formats.text.mnemonics import (
    columns_named,
    curves_named,
    dimension_of,
    is_slowness,
    unit_in,
    words_of,
)
from lithocube.formats.wells.log_table import find_curve
from lithocube.rockphysics.attributes import ATTRIBUTES, Catalogue
from lithocube.rockphysics.unit_inference import characteristic_value, units_giving
from lithocube.rockphysics.units import AS_IN_FILE, Unit, parse_unit, units_of
from lithocube.survey.well import Curve

MEASURED = ("vp", "vs", "rho")
DERIVED = ("ip", "is", "vp_vs", "lambda_rho", "mu_rho")
ALIASES = ("gr", "vsh", "porosity", "sw", "caliper")
ROLES: tuple[str, ...] = (*MEASURED, *DERIVED, *ALIASES)

_POSSIBLE_RATIO = (1.15, 12.0)  # Of a whole log's Vp/Vs; below 1.15 the bulk modulus is negative.
_GARDNER_SLACK = 0.4  # g/cm3; half the change that mistaking feet for metres makes.
_PAIRS = (("vp", "vs"), ("ip", "is"), ("lambda_rho", "mu_rho"))


class CurveChoice(Value, frozen=True):
    """A `curve` of None switches the role off; a `unit` of None is detected."""

    curve: str | None
    unit: str | None = None


@dataclass
class _Pick:
    """A curve in a role, and the units that it could still be in."""

    role: str
    name: str
    curve: Curve
    chosen: Unit | None = None

    def __post_init__(self) -> None:
        self.attribute = ATTRIBUTES[self.role]
        dimension = self.attribute.dimension
        self.median = characteristic_value(self.curve.values, self.attribute)
        self.declared = unit_in(self.name, self.curve.unit, dimension) if dimension else AS_IN_FILE
        if self.chosen or self.role in ALIASES:
            self.units = [self.chosen or AS_IN_FILE]
        elif self.declared and (math.isnan(self.median) or self.fits(self.declared)):
            self.units = [self.declared]
        else:
            self.units = self.guesses(self.attribute.typical) or self.guesses(
                self.attribute.plausible
            )

    def fits(self, unit: Unit, limits: Range | None = None) -> bool:
        return bool(units_giving(self.median, limits or self.attribute.plausible, [unit]))

    def guesses(self, limits: Range) -> list[Unit]:
        units = (unit for unit in units_of(self.attribute.dimension) if unit.inferred)
        return units_giving(self.median, limits, units)


def assign_roles(
    curves: dict[str, Curve], choices: Mapping[str, CurveChoice], findings: Findings
) -> tuple[dict[str, np.ndarray], dict[str, CurveChoice]]:
    """The logs in internal units, and the choices made. A role in question has neither."""
    for role in choices:
        require(role in ROLES, f"'{role}' is not a curve role.", f"Use: {', '.join(ROLES)}.")
    picks: dict[str, _Pick] = {}
    unsettled: set[str] = set()
    derivable: set[str] = set()
    chosen = {role for role, choice in choices.items() if choice.curve}
    taken = {choice.curve.casefold() for choice in choices.values() if choice.curve}
    free = [name for name in curves if name.casefold() not in taken]
    for role in ROLES:
        asked = len(findings.questions)
        if role in choices:
            pick = _chosen(role, choices[role], curves)
        elif role in DERIVED and role in Catalogue().reachable({*picks, *unsettled, *chosen}):
            derivable.add(role)
            pick = None
        else:
            pick = _detected(role, free, curves, findings)
        if pick:
            picks[role] = pick
        elif len(findings.questions) > asked:
            unsettled.add(role)
    for pair in _PAIRS:
        _narrow([picks[role] for role in pair if role in picks], picks.get("rho"), findings)
    logs, resolved = {}, {}
    for role in ROLES:
        pick = picks.get(role)
        if pick and len(pick.units) != 1:
            _ask_unit(pick, findings)
        elif pick:
            logs[role] = _converted(pick, findings)
            resolved[role] = CurveChoice(pick.name, pick.units[0].name or None)
        elif role not in unsettled and not (role in derivable and findings.questions):
            resolved[role] = CurveChoice(None)
    _report_inferred([picks[role] for role in logs], findings)
    return logs, resolved


def _chosen(role: str, choice: CurveChoice, curves: dict[str, Curve]) -> _Pick | None:
    if choice.curve is None:
        return None
    name = find_curve(choice.curve, list(curves), f"the role '{role}'")
    require(
        not curves[name].categories,
        f"{name} holds text, so it cannot give {ATTRIBUTES[role].label}.",
        f"Choose a curve of numbers for the role '{role}'.",
    )
    dimension = ATTRIBUTES[role].dimension
    unit = parse_unit(choice.unit or "", dimension) if choice.unit or not dimension else None
    return _Pick(role, name, curves[name], unit)


def _detected(
    role: str, names: list[str], curves: dict[str, Curve], findings: Findings
) -> _Pick | None:
    label = ATTRIBUTES[role].label
    plain, suffixed = curves_named(role, names)
    for group in (plain, suffixed):
        picks = [_Pick(role, name, curves[name]) for name in group if _can_be(role, name, curves)]
        for pick in picks:
            if not pick.units:
                findings.warn(
                    f"{pick.name} is not used as {label}: its median of {pick.median:.4g} "
                    "is impossible rock in every usual unit."
                )
        if not (picks := [pick for pick in picks if pick.units]):
            continue
        if role in ALIASES:
            return picks[0]
        if group is suffixed and len(picks) > 1:
            findings.doubt(
                f"{label} could come from {listed((pick.name for pick in picks), 'or')}.",
                f'the well\'s "roles": {{"{role}": {{"curve": "{picks[0].name}"}}}}',
            )
            return None
        counts = [np.isfinite(pick.curve.values).sum() for pick in picks]
        best = next(p for p, count in zip(picks, counts, strict=True) if count >= max(counts) / 2)
        if others := [pick.name for pick in picks if pick is not best]:
            findings.warn(f"{label} is taken from {best.name}, not from {listed(others)}.")
        elif group is suffixed:
            findings.warn(f"{label} is taken from {best.name}, the only curve named like it.")
        return best
    return None


def _can_be(role: str, name: str, curves: dict[str, Curve]) -> bool:
    curve, attribute = curves[name], ATTRIBUTES[role]
    if curve.categories or math.isnan(characteristic_value(curve.values, attribute)):
        return False
    dimension = dimension_of(curve.unit)
    if role in ALIASES:
        return dimension in (None, "other") or (role == "caliper" and dimension == "length")
    if dimension is None and words_of(name) == ["VS"]:
        # Among a driller's curves, VS is the vertical section.
        steered = any(columns_named(other, list(curves)) for other in ("tvd", "inclination"))
        return not steered or any(curves_named("vp", list(curves)))
    return dimension in (None, attribute.dimension) or (role, dimension) == ("vp_vs", "other")


def _narrow(pair: list[_Pick], density: _Pick | None, findings: Findings) -> None:
    """Keep the units in which a P and an S log, and the density, make one rock."""
    options = list(product(*(pick.units for pick in pair)))
    if not pair or not options:
        return

    def keep(test: Callable[[tuple[Unit, ...]], bool]) -> None:
        options[:] = list(filter(test, options)) or options

    if len(pair) == 2 and pair[0].role != "lambda_rho":
        ratio = _ratio_of(*pair)

        def within(limits: Range) -> Callable[[tuple[Unit, ...]], bool]:
            return lambda units: not (ratio(units) < limits[0] or ratio(units) > limits[1])

        usual = within(ATTRIBUTES["vp_vs"].typical)
        if not any(map(within(_POSSIBLE_RATIO), options)):
            wider = [p.units if p.chosen else p.guesses(p.attribute.typical) for p in pair]
            if others := list(filter(usual, product(*wider))):
                options[:] = others
                keep(lambda units: any(u == p.declared for u, p in zip(units, pair, strict=True)))
            else:
                findings.warn(
                    f"{pair[0].name} and {pair[1].name} give a Vp/Vs of {ratio(options[0]):.2g}, "
                    "which is impossible rock: check the curves and their units."
                )
        keep(usual)
    if pair[0].role == "vp" and density and len(density.units) == 1:
        keep(lambda units: _suits_density(pair[0], units[0], density))
    for at, pick in enumerate(pair):
        named = [unit for unit in options if bool(unit[at].over) == is_slowness(pick.name)]
        keep(named.__contains__)
    keep(lambda units: len(set(units)) == 1)
    for at, pick in enumerate(pair):
        pick.units = list(dict.fromkeys(units[at] for units in options))


def _shared_medians(first: _Pick, second: _Pick) -> tuple[float, float]:
    """Medians over the depths that both logs cover, if there are any."""
    both = (first.curve.values > 0) & (second.curve.values > 0)
    if not both.any():
        return first.median, second.median
    return float(np.median(first.curve.values[both])), float(np.median(second.curve.values[both]))


def _ratio_of(first: _Pick, second: _Pick) -> Callable[[tuple[Unit, ...]], float]:
    fast, slow = _shared_medians(first, second)
    return lambda units: float(np.divide(units[0].convert(fast), units[1].convert(slow)))


def _suits_density(sonic: _Pick, unit: Unit, density: _Pick) -> bool:
    velocity, measured = _shared_medians(sonic, density)
    gardner = 0.31 * unit.convert(velocity) ** 0.25
    return bool(abs(density.units[0].convert(measured) - gardner) <= _GARDNER_SLACK)


def _ask_unit(pick: _Pick, findings: Findings) -> None:
    names = [unit.name for unit in pick.units]
    cause = f"could be in {listed(names, 'or')}" if names else "is rock in no usual unit"
    findings.doubt(
        f"{pick.name}, with a median of {pick.median:.4g}, {cause}.",
        f'the well\'s "roles": {{"{pick.role}": {{"curve": "{pick.name}", "unit": ...}}}}',
    )


def _converted(pick: _Pick, findings: Findings) -> np.ndarray:
    if pick.role in ALIASES:
        return pick.curve.values
    unit, attribute = pick.units[0], pick.attribute
    if not pick.chosen and pick.declared and unit != pick.declared:
        findings.warn(
            f"{pick.name} is declared in {pick.curve.unit or pick.declared.name}, which gives "
            f"impossible rock, and is read as {unit.name}."
        )
    elif not math.isnan(pick.median) and not pick.fits(unit, attribute.typical):
        verdict = "unusual" if pick.fits(unit) else "impossible"
        median = f"{unit.convert(pick.median):.4g} {attribute.unit}".strip()
        findings.warn(
            f"{pick.name} gives a median {attribute.label} of {median}, "
            f"which is {verdict} rock: check its unit."
        )
    values = unit.convert(pick.curve.values)
    possible = (values >= attribute.plausible[0]) & (values <= attribute.plausible[1])
    if lost := np.count_nonzero(~possible & ~np.isnan(values)):
        findings.warn(f"Masked {counted(int(lost), 'sample')} of {pick.name} as impossible rock.")
    return np.where(possible, values, np.nan)


def _report_inferred(picks: list[_Pick], findings: Findings) -> None:
    inferred = [pick for pick in picks if not (pick.chosen or pick.declared)]
    if inferred:
        units = listed(f"{pick.name} in {pick.units[0].name}" for pick in inferred)
        findings.warn(f"No known unit is declared, and the values point to {units}.")
