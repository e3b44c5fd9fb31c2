"""Scoring a scheme against the wells' labels."""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lithocube.base.arrays import Codes
from lithocube.base.errors import require
from lithocube.schemes.fit_data import SampleSource
from lithocube.schemes.scheme import Scheme
from lithocube.schemes.scores import Score
from lithocube.workflows.loading.wells import PreparedWell


@dataclass(frozen=True)
class Scores:
    """`training` and `blind` share no well; `overall` is both together."""

    wells: dict[str, Score]
    blind_wells: frozenset[str]
    warnings: tuple[str, ...] = ()

    @staticmethod
    def of(wells: Sequence[PreparedWell], codes: Sequence[Codes], scheme: Scheme) -> "Scores":
        """`codes` is what the scheme gives for each well."""
        by_well = {
            well.name: Score.of(well.labels, found)
            for well, found in zip(wells, codes, strict=True)
            if well.labels.any()
        }
        blind_wells = frozenset(well.name for well in wells if well.is_blind_to(scheme))
        warnings = tuple(
            f"{well.name} is marked blind, but this scheme was fitted to it, so it counts "
            "as training. Fit again for a blind score."
            for well in wells
            if well.entry.blind and scheme.saw(well.name)
        )
        return Scores(by_well, blind_wells, warnings)

    @cached_property
    def overall(self) -> Score:
        return Score.total(self.wells.values())

    @cached_property
    def training(self) -> Score:
        return Score.total(self.wells[name] for name in self.wells.keys() - self.blind_wells)

    @cached_property
    def blind(self) -> Score:
        return Score.total(self.wells[name] for name in self.wells.keys() & self.blind_wells)

    def as_json(self) -> dict[str, object]:
        """The headline is the training wells' score, or the blind wells' if there are no others."""
        has_training = self.training.samples > 0
        wells = {
            name: {"blind": name in self.blind_wells, **_figures(score)}
            for name, score in self.wells.items()
        }
        return {
            **_figures(self.training if has_training else self.blind),
            "scored_on": "training" if has_training else "blind",
            "blind": _figures(self.blind) if self.blind.samples else None,
            "overall": _figures(self.overall),
            "wells": wells,
        }


def _figures(score: Score) -> dict[str, object]:
    columns = sorted({*score.labelled, *score.predicted})
    confusion = {}
    classes = {}
    for label in score.labelled:
        confusion[str(label)] = {str(code): int(score.confusion[label, code]) for code in columns}
        classes[str(label)] = {"precision": score.precision(label), "recall": score.recall(label)}
    return {
        "balanced_accuracy": score.balanced_accuracy,
        "samples": score.samples,
        "confusion": confusion,
        "classes": classes,
    }


def check_scorable(wells: Sequence[PreparedWell], scheme: Scheme) -> None:
    scheme.require_usable()
    require(
        any(well.labels.any() for well in wells),
        "No well has labels to score against.",
        "Set labels from a curve, from cut-offs or from picked intervals in Classify > Labels.",
    )
    require(
        scheme.gives_classes,
        f"Scheme '{scheme.name}' gives codes of its own, not the classes that the labels use.",
        "Score polygons, a Bayesian scheme, or a grid painted into classes.",
    )


def score_scheme(wells: Sequence[PreparedWell], scheme: Scheme, source: SampleSource) -> Scores:
    check_scorable(wells, scheme)
    codes = [well.classify(scheme, source) for well in wells]
    scores = Scores.of(wells, codes, scheme)
    require(
        scores.overall.samples,
        f"No labelled sample has all of {', '.join(scheme.attributes())} in the {source}.",
        "Check the wells' curves and, for seismic, their position and time-depth.",
    )
    scored_wells = [well for well in wells if well.name in scores.wells]
    zone_warnings = [line for well in scored_wells for line in well.zone_warnings(scheme.zones())]
    return dataclasses.replace(scores, warnings=(*scores.warnings, *zone_warnings))


def left_out_warnings(wells: Sequence[PreparedWell], scores: Scores) -> list[str]:
    """How many labelled samples of each well went unscored, and then the scores' own warnings."""
    warnings = []
    for well in wells:
        if well.name not in scores.wells:
            continue
        unscored = np.count_nonzero(well.labels) - scores.wells[well.name].samples
        if unscored:
            warnings.append(
                f"{well.name}: {unscored} labelled samples have no data and are not scored."
            )
    return [*warnings, *scores.warnings]
