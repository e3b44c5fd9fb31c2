"""From a file's curves to logs in internal units: pick each role's curve, settle its unit."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import require
from lithocube.formats.findings import Findings, counted, listed
from lithocube.formats.wells.narrowing import narrow_units
from lithocube.formats.wells.picks import Pick, chosen_pick, detected_pick
from lithocube.formats.wells.roles import ALIASES, DERIVED, ROLES, CurveChoice
from lithocube.rockphysics.catalogue import Catalogue
from lithocube.survey.well import Curve


class Assignment(NamedTuple):
    """Both are by role. A role that is in question is in neither."""

    logs: dict[str, Floats]  # In internal units.
    choices: dict[str, CurveChoice]  # Those that give the same logs again.


@dataclass
class _Picking:
    """What became of each role. One that is in none of these has no curve."""

    picks: dict[str, Pick] = field(default_factory=dict)
    in_question: set[str] = field(default_factory=set)
    derivable: set[str] = field(default_factory=set)  # Not looked for, as other roles give them.


def assign_roles(
    curves: dict[str, Curve], choices: Mapping[str, CurveChoice], findings: Findings
) -> Assignment:
    """Roles that are not in `choices` are detected."""
    for role in choices:
        require(role in ROLES, f"'{role}' is not a curve role.", f"Use: {', '.join(ROLES)}.")
    picking = _pick_curves(curves, choices, findings)
    narrow_units(picking.picks, findings)

    logs = {}
    resolved = {}
    for role in ROLES:
        pick = picking.picks.get(role)
        if pick is None:
            # An answer may take away the logs that a derivable role was to come from.
            awaits_answer = role in picking.derivable and findings.questions
            if role not in picking.in_question and not awaits_answer:
                resolved[role] = CurveChoice(None)
        elif len(pick.units) == 1:
            logs[role] = _converted(pick, findings)
            resolved[role] = CurveChoice(pick.name, pick.units[0].name or None)
        else:
            _ask_unit(pick, findings)
    _report_inferred_units([picking.picks[role] for role in logs], findings)
    return Assignment(logs, resolved)


def _pick_curves(
    curves: dict[str, Curve], choices: Mapping[str, CurveChoice], findings: Findings
) -> _Picking:
    chosen_roles = {role for role, choice in choices.items() if choice.curve}
    taken = {choice.curve.casefold() for choice in choices.values() if choice.curve}
    free_names = [name for name in curves if name.casefold() not in taken]
    picking = _Picking()
    for role in ROLES:
        expected = {*picking.picks, *picking.in_question, *chosen_roles}
        questions_before = len(findings.questions)
        if role in choices:
            pick = chosen_pick(role, choices[role], curves)
        elif role in DERIVED and role in Catalogue().reachable(expected):
            picking.derivable.add(role)
            continue
        else:
            pick = detected_pick(role, free_names, curves, findings)
        if pick:
            picking.picks[role] = pick
        elif len(findings.questions) > questions_before:
            picking.in_question.add(role)
    return picking


def _ask_unit(pick: Pick, findings: Findings) -> None:
    names = [unit.name for unit in pick.units]
    cause = f"could be in {listed(names, 'or')}" if names else "is rock in no usual unit"
    findings.doubt(
        f"{pick.name}, with a median of {pick.median:.4g}, {cause}.",
        f'the well\'s "roles": {{"{pick.role}": {{"curve": "{pick.name}", "unit": ...}}}}',
    )


def _converted(pick: Pick, findings: Findings) -> Floats:
    """The values in the internal unit, with NaN for impossible rock."""
    if pick.role in ALIASES:
        return pick.curve.values
    _warn_of_doubtful_unit(pick, findings)
    values = pick.units[0].convert(pick.curve.values)
    low, high = pick.attribute.plausible
    possible = (values >= low) & (values <= high)
    lost = int(np.count_nonzero(~possible & ~np.isnan(values)))
    if lost:
        findings.warn(f"Masked {counted(lost, 'sample')} of {pick.name} as impossible rock.")
    return np.where(possible, values, np.nan)


def _warn_of_doubtful_unit(pick: Pick, findings: Findings) -> None:
    unit = pick.units[0]
    attribute = pick.attribute
    declared = pick.declared_unit
    if not pick.chosen_unit and declared and unit != declared:
        findings.warn(
            f"{pick.name} is declared in {pick.curve.unit or declared.name}, which gives "
            f"impossible rock, and is read as {unit.name}."
        )
    elif not math.isnan(pick.median) and not pick.fits(unit, attribute.typical):
        verdict = "unusual" if pick.fits(unit, attribute.plausible) else "impossible"
        median = f"{unit.convert(pick.median):.4g} {attribute.unit}".strip()
        findings.warn(
            f"{pick.name} gives a median {attribute.label} of {median}, "
            f"which is {verdict} rock: check its unit."
        )


def _report_inferred_units(picks: list[Pick], findings: Findings) -> None:
    inferred = [pick for pick in picks if not pick.chosen_unit and not pick.declared_unit]
    if inferred:
        units = listed(f"{pick.name} in {pick.units[0].name}" for pick in inferred)
        findings.warn(f"No known unit is declared, and the values point to {units}.")
