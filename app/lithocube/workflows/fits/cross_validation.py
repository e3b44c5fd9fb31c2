"""Scoring each well by fits that never saw it."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean
from typing import Literal

import numpy as np

from lithocube.base.arrays import Codes
from lithocube.base.errors import LithocubeError, require
from lithocube.base.progress import SILENT, Monitor
from lithocube.base.values import replace
from lithocube.formats.findings import listed
from lithocube.project.model import Project
from lithocube.schemes.codes import NO_DATA, UNCLASSIFIED
from lithocube.schemes.scores import Score
from lithocube.workflows.fits.folds import fit_without, refitted
from lithocube.workflows.fits.scoring import ScoreBasis, figures
from lithocube.workflows.fits.zone_filter import LostZoneError
from lithocube.workflows.loading.inputs import Inputs

# The scheme is just what a fit to its wells gives; or differs from that; or was never fitted.
Standing = Literal["fitted", "edited", "drawn"]

_LITTLE_RECALL = 0.25
_MEANING: dict[Standing, str] = {
    "edited": "This scheme is not what a fit to its wells gives: it was edited since, or "
    "the data has changed. The cross-validated figure is that of a fresh fit, and says "
    "nothing of edits made by hand.",
    "drawn": "This scheme was made by hand, so there is nothing in it to refit. The "
    "cross-validated figure is not blind: it is too high for any well that was in view while "
    "the scheme was made.",
}


@dataclass(frozen=True, eq=False)
class CrossValidation:
    codes: dict[str, Codes]  # By well, what the fits to the other wells give.
    wells: dict[str, Score]
    refitted: tuple[str, ...]
    standing: Standing
    warnings: tuple[str, ...]

    @cached_property
    def overall(self) -> Score:
        return Score.total(self.wells.values())

    @property
    def balanced_accuracy(self) -> float:
        """The mean of the wells' own. Each is one trial of a new well, however long its logs."""
        return fmean(score.balanced_accuracy or 0.0 for score in self.wells.values())

    def as_json(self) -> dict[str, object]:
        return {
            **figures(self.overall),
            "balanced_accuracy": self.balanced_accuracy,
            "pooled_balanced_accuracy": self.overall.balanced_accuracy,
            "scheme_is": self.standing,
            "refitted": list(self.refitted),
            "wells": {name: figures(score) for name, score in self.wells.items()},
        }


def cross_validate(
    inputs: Inputs, project: Project, basis: ScoreBasis, monitor: Monitor = SILENT
) -> CrossValidation:
    """Every labelled well is scored in turn. A blind well trains no fold.

    If the scheme or a gain was fitted to the volumes, `inputs` needs them along its wells.
    """
    provenance = basis.provenance
    scheme = provenance.scheme
    _require_wells_to_spare(inputs, basis)
    with_data = _samples_with_data(inputs, basis)
    steps = len(with_data) + 1  # The last is the fit to all of the scheme's own wells.

    codes = {}
    failures = {}
    warnings = provenance.gain_warnings() + provenance.inversion_warnings(with_data)
    for done, name in enumerate(with_data):
        part = monitor.part(done / steps, (done + 1) / steps)
        part.step(0)
        try:
            fold = fit_without(name, inputs, project, provenance, part)
        except LithocubeError as error:
            if error.path or isinstance(error, LostZoneError):  # No fault of this fold.
                raise
            failures[name] = error
            codes[name] = with_data[name]
        else:
            codes[name] = fold.well.classify(fold.scheme, provenance.source)
            warnings += [line for line in fold.warnings if line not in warnings]
    _require_some_fold(failures, len(codes))
    # To pass over a well that the others cannot predict would flatter the rest.
    warnings += [
        f"Without {name} no fit can be made, so all of its samples count as missed. {error.cause}"
        for name, error in failures.items()
    ]

    standing: Standing = "drawn"
    if scheme.was_fitted:
        is_as_fitted = _is_as_fitted(inputs, project, basis, monitor.part(1 - 1 / steps, 1))
        standing = "fitted" if is_as_fitted else "edited"
    if standing in _MEANING:
        warnings.insert(0, _MEANING[standing])
    scores = {name: Score.of(basis.labels[name], found) for name, found in codes.items()}
    warnings[:0] = _missed_class_warnings(Score.total(scores.values()), project.class_names())
    return CrossValidation(codes, scores, tuple(provenance.refittable()), standing, tuple(warnings))


def _missed_class_warnings(pooled: Score, names: Mapping[int, str]) -> list[str]:
    """A mean over the wells hides a class that only one of them has, which is often the pay."""
    recalls = {code: pooled.recall(code) or 0.0 for code in pooled.labelled}
    missed = [
        f"{names.get(code, code)} ({recall:.0%})"
        for code, recall in recalls.items()
        if recall < _LITTLE_RECALL
    ]
    if not missed:
        return []
    return [f"In the wells that are left out, little is found of {listed(missed, 'and')}."]


def _require_wells_to_spare(inputs: Inputs, basis: ScoreBasis) -> None:
    training = [well for well in inputs.wells if well.labels.any() and not well.entry.blind]
    require(
        len(training) >= 2 or not basis.provenance.scheme.was_fitted,
        "Cross-validation needs two labelled wells that are not blind: one to fit to while the "
        "other is scored.",
        "Label another well, or mark fewer as blind.",
    )


def _samples_with_data(inputs: Inputs, basis: ScoreBasis) -> dict[str, Codes]:
    """For each well that can be scored, the codes of a scheme that finds nothing."""
    provenance = basis.provenance
    codes = {}
    for well in inputs.wells:
        if well.name in basis.labels:
            has_data = well.classify(provenance.scheme, provenance.source) != NO_DATA
            if np.any(has_data & (basis.labels[well.name] > 0)):
                codes[well.name] = np.where(has_data, UNCLASSIFIED, NO_DATA).astype(np.int8)
    require(codes, "No labelled sample has the scheme's attributes.", "Check the wells' curves.")
    return codes


def _require_some_fold(failures: dict[str, LithocubeError], fold_count: int) -> None:
    if len(failures) == fold_count:
        name, error = next(iter(failures.items()))
        raise LithocubeError(
            f"No well can be spared from the fit. Without {name}: {error.cause}", error.remedy
        )


def _is_as_fitted(inputs: Inputs, project: Project, basis: ScoreBasis, monitor: Monitor) -> bool:
    """Whether a fit to the scheme's own wells gives every sample the code that the scheme does."""
    scheme = basis.provenance.scheme
    source = basis.provenance.source
    own_wells = tuple(
        dataclasses.replace(well, entry=replace(well.entry, blind=not scheme.saw(well.name)))
        for well in inputs.wells
    )
    try:
        own_inputs = dataclasses.replace(inputs, wells=own_wells)
        afresh = refitted(scheme, own_inputs, project, monitor)
    except LithocubeError:
        return False
    return all(
        np.array_equal(well.classify(afresh, source), well.classify(scheme, source))
        for well in inputs.wells
    )
