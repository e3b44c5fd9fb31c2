"""Scoring a scheme against the wells' labels."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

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
    def of(wells: Sequence[PreparedWell], codes: Sequence[np.ndarray], scheme: Scheme) -> "Scores":
        pairs = zip(wells, codes, strict=True)
        return Scores(
            {well.name: Score.of(well.labels, found) for well, found in pairs if well.labels.any()},
            frozenset(well.name for well in wells if well.is_blind_to(scheme)),
            tuple(
                f"{well.name} is marked blind, but this scheme was fitted to it, so it counts "
                "as training. Fit again for a blind score."
                for well in wells
                if well.entry.blind and scheme.saw(well.name)
            ),
        )

    @cached_property
    def overall(self) -> Score:
        return Score.total(list(self.wells.values()))

    @cached_property
    def training(self) -> Score:
        return Score.total([s for name, s in self.wells.items() if name not in self.blind_wells])

    @cached_property
    def blind(self) -> Score:
        return Score.total([s for name, s in self.wells.items() if name in self.blind_wells])

    def as_json(self) -> dict[str, Any]:
        """The headline is the training wells' score, or the blind wells' if there are no others."""
        headline = "training" if self.training.samples else "blind"
        return {
            **_figures(getattr(self, headline)),
            "scored_on": headline,
            "blind": _figures(self.blind) if self.blind.samples else None,
            "overall": _figures(self.overall),
            "wells": {
                name: {"blind": name in self.blind_wells, **_figures(score)}
                for name, score in self.wells.items()
            },
        }


def _figures(score: Score) -> dict[str, Any]:
    columns = sorted({*score.labelled, *score.predicted})
    return {
        "balanced_accuracy": score.balanced_accuracy,
        "samples": score.samples,
        "confusion": {
            str(label): {str(code): int(score.confusion[label, code]) for code in columns}
            for label in score.labelled
        },
        "classes": {
            str(code): {"precision": score.precision(code), "recall": score.recall(code)}
            for code in score.labelled
        },
    }


def check_scorable(wells: Sequence[PreparedWell], scheme: Scheme) -> None:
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
    scores = Scores.of(wells, [well.classify(scheme, source) for well in wells], scheme)
    require(
        scores.overall.samples,
        f"No labelled sample has all of {', '.join(scheme.attributes())} in the {source}.",
        "Check the wells' curves and, for seismic, their position and time-depth.",
    )
    empty = (
        f"{well.name} has no sample in zone '{zone}', so that zone's rules do not apply there."
        for well in wells
        for zone in scheme.zones()
        if well.name in scores.wells and not well.zones[zone].any()
    )
    return replace(scores, warnings=(*scores.warnings, *empty))


def left_out_warnings(wells: Sequence[PreparedWell], scores: Scores) -> list[str]:
    lost = {
        w.name: int(np.count_nonzero(w.labels)) - scores.wells[w.name].samples
        for w in wells
        if w.name in scores.wells
    }
    return [
        f"{name}: {count} labelled samples have no data and are not scored."
        for name, count in lost.items()
        if count
    ] + list(scores.warnings)
