"""From tied wells to an inverter. A blind well has no part in it, and no file is read."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import require
from lithocube.base.values import Range
from lithocube.inversion.reflectivity import fatti_coefficients
from lithocube.inversion.solver.bands import low_passed
from lithocube.inversion.solver.inverter import Inverter, transform_length
from lithocube.inversion.solver.layering import Layering
from lithocube.inversion.solver.low_frequencies import IP, IS, WellLogs, low_frequency_model
from lithocube.inversion.solver.posterior import Evidence
from lithocube.rockphysics.attributes import stack_name
from lithocube.survey.grid import Axis
from lithocube.workflows.inverting.wells import InversionWell, covered
from lithocube.workflows.ties.results import SurveyTie, WellTie


class Solution(NamedTuple):
    survey: SurveyTie
    inverter: Inverter
    covariance: Floats  # Posterior, of the parameters at any one sample.
    model_wells: tuple[str, ...]  # Those in the low-frequency model.
    logged: Range  # The times between which any of them has all that is inverted for.

    def deviation(self, attribute: str) -> float:
        """The posterior standard deviation of the logarithm of ip, is or vp_vs."""
        weights = {"ip": [1, 0, 0], "is": [0, 1, 0], "vp_vs": [1, -1, 0]}[attribute]
        row = np.array(weights[: len(self.covariance)])
        return math.sqrt(max(row @ self.covariance @ row, 0))


@dataclass(frozen=True, eq=False)
class Problem:
    """What is the same whichever wells are left out."""

    wells: Mapping[str, InversionWell]
    layering: Layering
    z: Axis  # The samples that are read: the window's, and a margin.
    low_cut_hz: float

    def solve(self, survey: SurveyTie) -> Solution:
        fitted = [survey.wells[name] for name in survey.fitted_to]
        has_shear = fitted[0].logs.has_shear  # If any well has it, all of these do.
        gives_is = len(survey.angles) > 1
        require(
            has_shear or not gives_is,
            "Inverting angle stacks to Is needs a shear log, and no tied well has one (blind "
            "wells are left out).",
            "Predict a well's shear in its conditioning, or invert one stack to Ip alone.",
        )

        logs = self._model_logs(survey, has_shear)
        model = low_frequency_model(list(logs.values()), self.low_cut_hz)
        evidence = self._evidence(survey, fitted, has_shear)
        posterior = evidence.posterior(transform_length(self.z))
        stacks = [stack_name(angle) for angle in survey.angles]
        biases = dict(zip(stacks, evidence.biases(), strict=True))
        return Solution(
            survey=survey,
            inverter=Inverter.of(self.z, biases, model, posterior),
            covariance=posterior.covariance,
            model_wells=tuple(logs),
            logged=_logged_times(list(logs.values()), IS if gives_is else IP),
        )

    def _model_logs(self, survey: SurveyTie, has_shear: bool) -> dict[str, WellLogs]:
        """A guessed density would set the level of Ip wrongly, so it serves only if need be."""
        names = [name for name, tie in survey.wells.items() if not tie.blind]
        logs = {}
        for name in names:
            if name in survey.fitted_to or not self.wells[name].guesses_density:
                well = self.wells[name].for_model(survey.wells[name], self.layering)
                logs[name] = well if has_shear else well._replace(values=well.values[:IS])
        return logs

    def _evidence(self, survey: SurveyTie, fitted: Sequence[WellTie], has_shear: bool) -> Evidence:
        coefficients = fatti_coefficients(survey.angles, survey.vs_vp)
        if not has_shear:  # Ip is the only parameter, and the synthetics kept Is in step with it.
            coefficients = coefficients[:, [IP]] + coefficients[:, [IS]]
        parameter_count = coefficients.shape[1]
        comparisons = [tie.comparison for tie in fitted]
        return Evidence(
            step=self.z.step,
            wavelets=survey.wavelets,
            coefficients=coefficients,
            details=[self._details(tie)[:parameter_count] for tie in fitted],
            traces=[np.where(each.window, each.traces, np.nan) for each in comparisons],
            misfits=[each.residuals for each in comparisons],
        )

    def _details(self, tie: WellTie) -> Floats:
        """The logs less their low frequencies, within the tie's window."""
        z = tie.record.z
        logs = covered(tie.logs, z)
        smooth = np.array([low_passed(log, z.step, self.low_cut_hz) for log in logs])
        return np.where(tie.comparison.window, logs - smooth, np.nan)


def _logged_times(wells: Sequence[WellLogs], parameter: int) -> Range:
    times = np.concatenate([well.z.values[np.isfinite(well.values[parameter])] for well in wells])
    return float(times.min()), float(times.max())
