"""Testing an inversion at each well, with that well left out.

A well that went into an inversion is a fit and no test. So for each in turn everything is made
again without it: phase, shifts, wavelets, gains, prior, noise and low-frequency model.
"""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError
from lithocube.base.progress import SILENT, Monitor
from lithocube.base.values import Range
from lithocube.inversion.solver.inverter import PARAMETER_OF, model_name
from lithocube.inversion.solver.scores import Curves, Match, match, seismic_band
from lithocube.rockphysics.attributes import describe
from lithocube.survey.grid import Axis
from lithocube.workflows.inverting.preparing import PreparedInversion
from lithocube.workflows.ties.tying import standing_tie

_LEAST_GAIN = 0.05  # A result must have so much less error than the model, as a share.


class WellCheck(NamedTuple):
    """The matches are by attribute: ip, and is and vp_vs where there are any."""

    blind: bool
    z: Axis  # Of their curves.
    in_cube: dict[str, Match]  # A fit, unless the well is blind.
    left_out: dict[str, Match]  # A test; empty if no inversion can be made without the well.


@dataclass(frozen=True)
class Validation:
    band_hz: Range
    wells: dict[str, WellCheck]
    warnings: tuple[str, ...]


def validate(inversion: PreparedInversion, monitor: Monitor = SILENT) -> Validation:
    survey = inversion.survey
    z = inversion.grid.z
    band = seismic_band(survey.wavelets, z.step, inversion.problem.low_cut_hz)
    checks = {}
    warnings = []
    for done, (name, tie) in enumerate(survey.wells.items()):
        monitor.step(done / len(survey.wells))
        in_cube = _matches(inversion, name, band)
        left_out = in_cube
        if not tie.blind:
            try:
                left_out = _matches(_without(inversion, name), name, band)
            except LithocubeError as error:
                if error.path:  # A file that cannot be read says nothing about the wells.
                    raise
                left_out = {}
                warnings.append(
                    f"No inversion can be made without {name}, so its scores are a fit and not a "
                    "test. They promise more than the cube gives away from the well."
                )
        if not in_cube:
            warnings.append(f"{name} is not scored: too little of its logs is within the window.")
        checks[name] = WellCheck(tie.blind, z, in_cube, left_out)
    warnings += _doubtful_scores(inversion) + _verdicts(checks)
    return Validation(band, checks, tuple(warnings))


def _without(inversion: PreparedInversion, name: str) -> PreparedInversion:
    # The wells as the saved tie has them, so that the recipe gives the same scores too.
    records = [
        dataclasses.replace(tie.record, shift=tie.shift)
        for other, tie in inversion.survey.wells.items()
        if other == name or not tie.blind
    ]
    survey = standing_tie(records, inversion.project.tie, blind={name})
    return dataclasses.replace(inversion, solution=inversion.problem.solve(survey))


def _matches(inversion: PreparedInversion, name: str, band_hz: Range) -> dict[str, Match]:
    tie = inversion.survey.wells.get(name)
    if tie is None:
        return {}
    z = inversion.grid.z
    logs = inversion.problem.wells[name].measured_logs(tie, z)
    along = _along_well(inversion, name)
    curves = {
        each: Curves(logs[PARAMETER_OF[each]], along[model_name(each)], along[each])
        for each in inversion.impedances
    }
    if "is" in curves:
        curves["vp_vs"] = Curves(*np.subtract(curves["ip"], curves["is"]))

    matches = {}
    for attribute, logarithms in curves.items():
        found = match(logarithms, inversion.solution.deviation(attribute), z.step, band_hz)
        if found is not None:
            matches[attribute] = found
    return matches


def _along_well(inversion: PreparedInversion, name: str) -> dict[str, Floats]:
    """The logarithms of the results and the model, each sample from the trace that it is in."""
    tie = inversion.survey.wells[name]
    z = inversion.grid.z
    cell_of_sample = tie.record.cells(tie.shift)[tie.record.z.nearest(z.values)]
    cells, trace_of_sample = np.unique(cell_of_sample, return_inverse=True)
    names = [*inversion.impedances, *(model_name(each) for each in inversion.impedances)]
    traces = inversion.at_cells(cells, names)
    path = (trace_of_sample, np.arange(z.count))
    with np.errstate(divide="ignore"):  # A wild spike can leave a zero.
        return {each: np.log(traces[each][path].astype(np.float64)) for each in names}


def _doubtful_scores(inversion: PreparedInversion) -> list[str]:
    warnings = []
    for name, tie in inversion.survey.wells.items():
        if inversion.problem.wells[name].guesses_density:
            warnings.append(f"{name} is scored against its sonic times Gardner's density.")
        if tie.blind and name in inversion.wells:
            warnings.append(
                f"{name} is marked blind, but a shear trend that was fitted to it is used in "
                "another well. Fit the trend again for a blind score."
            )
    return warnings


def _verdicts(checks: Mapping[str, WellCheck]) -> list[str]:
    """From the wells that were left out or, with none, from the fits, which can only flatter."""
    consequences = {
        "ip": "The seismic adds little to the wells: check the ties.",
        "vp_vs": "So λρ and μρ add nothing to Ip: classify on Ip alone.",
    }
    verdicts = []
    for attribute, consequence in consequences.items():
        tests = [each.left_out[attribute] for each in checks.values() if attribute in each.left_out]
        fits = [each.in_cube[attribute] for each in checks.values() if attribute in each.in_cube]
        matches = tests or fits
        if not matches:
            continue
        error = _pooled([each.score.in_band_error for each in matches])
        model_error = _pooled([each.model_score.in_band_error for each in matches])
        if error > (1 - _LEAST_GAIN) * model_error:
            where = "wells that are left out" if tests else "the wells"
            verdicts.append(
                f"The inverted {describe(attribute).label} is no better than the low-frequency "
                f"model: at {where}, its error in the seismic band is {error:.1%} against "
                f"{model_error:.1%}. {consequence}"
            )
    return verdicts


def _pooled(errors: list[float]) -> float:
    return float(np.sqrt(np.mean(np.square(errors))))
