"""Predicted logs that were made from the curve that gives the labels.

A scheme can read the labels back out of such a log, in a blind well as in any other.
"""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from lithocube.base.arrays import Codes, Mask
from lithocube.project.conditioning import Conditioning
from lithocube.rockphysics.attributes import RELATIVE_OF, describe
from lithocube.rockphysics.catalogue import Catalogue
from lithocube.survey.well import IMPEDANCES_OF_REFLECTIVITY, Well
from lithocube.workflows.loading.log_edits import ELASTIC
from lithocube.workflows.loading.wells import PreparedWell

_PREDICTED_LOGS = {"vs": "shear", "rho": "density"}


def shared_curve_warnings(
    wells: Iterable[PreparedWell], labels: Mapping[str, Codes], attributes: Sequence[str]
) -> list[str]:
    """`labels` are those that are scored, by well. Wells with the same fault share a warning."""
    wells_by_fault: dict[str, list[str]] = {}
    for well in wells:
        for log, predicted in predicted_behind(well.fine, attributes).items():
            if np.any(predicted & (labels[well.name] > 0)):
                for fault in _faults(well, log):
                    wells_by_fault.setdefault(fault, []).append(well.name)
    return [
        f"In {', '.join(names)}, {fault}. Predicted logs and labels that share a curve agree by "
        "construction, so the score is too high, even in a blind well or cross-validated."
        for fault, names in wells_by_fault.items()
    ]


def predicted_behind(well: Well, attributes: Sequence[str]) -> dict[str, Mask]:
    """For each predicted log that these attributes rest on, the samples at which they do."""
    if not well.predicted:
        return {}
    affected = well.predicted_in(tuple(attributes))
    used = _elastic_logs_behind(well.catalogue.ingredients(attributes))
    masks = {log: well.predicted[log] & affected for log in well.predicted if log in used}
    return {log: mask for log, mask in masks.items() if log in _PREDICTED_LOGS and mask.any()}


def _faults(well: PreparedWell, log: str) -> list[str]:
    steps = well.entry.conditioning
    made_from = _ingredients(log, steps)
    faults = []
    for curve in _label_curves(well):
        behind_labels = _behind_curve(well, curve)
        shared = [name for name in made_from if _family(name) & behind_labels]
        if shared:
            faults.append(
                f"the predicted {_PREDICTED_LOGS[log]} is made from {describe(shared[0]).label}, "
                f"and the labels come from {_label_words(well, curve, shared[0])}"
            )
    return faults


def _label_words(well: PreparedWell, curve: str, shared: str) -> str:
    if curve == shared:
        return "the same curve"
    if shared == "vsh" and "gr" in _roles_of(well, curve):
        return "the gamma ray behind it"
    return f"{describe(curve).label}, which has the same source"


def _ingredients(log: str, steps: Conditioning) -> tuple[str, ...]:
    """The logs from which this one is predicted."""
    shear = steps.shear
    density = steps.density
    if log == "rho":
        uses_shale = density is not None and density.rock == "by shale volume"
    else:
        uses_shale = (
            shear is not None
            and shear.method == "greenberg-castagna"
            and shear.mix_with_shale
            and shear.rock != "shale"
        )
    return ("vsh", "vp") if uses_shale else ("vp",)


def _family(log: str) -> set[str]:
    """A shale volume is taken to come from the gamma ray, even if the file supplies it."""
    return {"vsh", "gr"} if log == "vsh" else {log}


def _label_curves(well: PreparedWell) -> list[str]:
    labels = well.entry.labels
    curves = [cut.curve for rule in labels.rules for cut in rule.cuts]
    if labels.curve is not None:
        curves.append(labels.curve)
    return list(dict.fromkeys(curves))


def _behind_curve(well: PreparedWell, curve: str) -> set[str]:
    """The logs that a curve or attribute is, or is derived or predicted from."""
    used = well.fine.catalogue.ingredients([curve])
    roles = {role for name in used for role in _roles_of(well, name)}
    logs = roles | _elastic_logs_behind(roles)
    for log in predicted_behind(well.fine, (curve,)):
        logs.update(_ingredients(log, well.entry.conditioning))
    return logs


def _roles_of(well: PreparedWell, curve: str) -> set[str]:
    """A file's curve also goes by the attribute that it is read as: DTC is `vp`."""
    roles = {curve.casefold()}
    for source in well.entry.files:
        for role, choice in source.roles.items():
            if (choice.curve or "").casefold() == curve.casefold():
                roles.add(role)
    return roles


def _elastic_logs_behind(attributes: Iterable[str]) -> set[str]:
    """Which of Vp, Vs and density they are made of."""
    names: set[str] = set()
    for name in attributes:
        names.update(IMPEDANCES_OF_REFLECTIVITY.get(name, (RELATIVE_OF.get(name, name),)))
    catalogue = Catalogue()
    plan = catalogue.plan(names & catalogue.reachable(ELASTIC), ELASTIC)
    return set(plan.sources.values())
