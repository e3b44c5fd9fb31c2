"""Scoring a scheme against the wells' labels."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lithocube.base.arrays import Codes
from lithocube.base.errors import require
from lithocube.project.model import Project
from lithocube.schemes.fit_data import SampleSource
from lithocube.schemes.scheme import Scheme
from lithocube.schemes.scores import Score
from lithocube.workflows.fits.provenance import Provenance
from lithocube.workflows.fits.shared_curves import shared_curve_warnings
from lithocube.workflows.fits.zone_filter import labels_in_zone, within
from lithocube.workflows.loading.wells import PreparedWell


@dataclass(frozen=True, eq=False)
class ScoreBasis:
    """Which samples are scored, and which wells are blind. Moving a vertex changes none of it."""

    provenance: Provenance
    zone: str | None
    labels: dict[str, Codes]  # Of each well that has any in the zone; 0 outside it.
    blind_wells: frozenset[str]  # Marked blind, and seen by no fit that bears on their score.
    warnings: tuple[str, ...]

    @staticmethod
    def of(
        project: Project,
        wells: Sequence[PreparedWell],
        scheme: Scheme,
        source: SampleSource,
        zone: str | None,
    ) -> "ScoreBasis":
        check_scorable(wells, scheme)
        in_zone = {well.name: labels_in_zone(well, zone) for well in wells}
        scored = [well for well in wells if in_zone[well.name].any()]
        require(
            scored,
            f"No well has a labelled sample{within(zone)}.",
            "Check the zone's tops, or score without the zone filter.",
        )
        labels = {well.name: in_zone[well.name] for well in scored}

        provenance = Provenance.of(project, wells, scheme, source)
        marked = [well.name for well in wells if well.entry.blind]
        seen_by = {name: provenance.fits_that_saw(name) for name in marked}
        blind_wells = frozenset(name for name, fits in seen_by.items() if not fits)

        warnings = [_not_blind(name, fits) for name, fits in seen_by.items() if fits]
        if blind_wells & labels.keys():
            warnings += provenance.gain_warnings()
        if source != "seismic":
            warnings += shared_curve_warnings(scored, labels, scheme.attributes())
        warnings += _filter_warnings(wells, zone)
        warnings += [line for well in scored for line in well.zone_warnings(scheme.zones())]
        return ScoreBasis(provenance, zone, labels, blind_wells, tuple(warnings))

    def scores(self, codes: dict[str, Codes]) -> "Scores":
        """`codes` is what the scheme gives, by well."""
        by_well = {name: Score.of(labels, codes[name]) for name, labels in self.labels.items()}
        return Scores(by_well, self)


def _not_blind(well: str, fits: Sequence[str]) -> str:
    verb = "was" if len(fits) == 1 else "were"
    return (
        f"{well} is marked blind, but {' and '.join(fits)} {verb} fitted to it, so it counts "
        "as training. Fit again for a blind score."
    )


def _filter_warnings(wells: Sequence[PreparedWell], zone: str | None) -> Iterator[str]:
    if zone is None:
        return
    for well in wells:
        unknown = np.count_nonzero(well.zones[zone].unknown & (well.labels > 0))
        if unknown:
            yield (
                f"{well.name}: {unknown} labelled samples are not scored, since it is not known "
                f"whether they lie in zone '{zone}'."
            )


@dataclass(frozen=True, eq=False)
class Scores:
    """`training` and `blind` share no well; `overall` is both together."""

    wells: dict[str, Score]
    basis: ScoreBasis

    @property
    def blind_wells(self) -> frozenset[str]:
        return self.basis.blind_wells

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.basis.warnings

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
            name: {"blind": name in self.blind_wells, **figures(score)}
            for name, score in self.wells.items()
        }
        return {
            **figures(self.training if has_training else self.blind),
            "scored_on": "training" if has_training else "blind",
            "zone": self.basis.zone,
            "blind": figures(self.blind) if self.blind.samples else None,
            "overall": figures(self.overall),
            "wells": wells,
        }


def figures(score: Score) -> dict[str, object]:
    """A score in JSON's types."""
    columns = sorted({*score.labelled, *score.predicted})
    confusion = {}
    classes = {}
    for label in score.labelled:
        confusion[str(label)] = {str(code): int(score.confusion[label, code]) for code in columns}
        classes[str(label)] = {
            "precision": score.precision(label),
            "recall": score.recall(label),
            "beds": int(score.beds[label]),
        }
    return {
        "balanced_accuracy": score.balanced_accuracy,
        "samples": score.samples,
        "beds": score.bed_count,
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


def score_scheme(
    wells: Sequence[PreparedWell],
    scheme: Scheme,
    source: SampleSource,
    project: Project | None = None,
    zone: str | None = None,
) -> Scores:
    """Without the `project`, no gain or constant is known to have been fitted to a well."""
    basis = ScoreBasis.of(project or Project(), wells, scheme, source, zone)
    scores = basis.scores({well.name: well.classify(scheme, source) for well in wells})
    require(
        scores.overall.samples,
        f"No labelled sample{within(zone)} has all of {', '.join(scheme.attributes())} in the "
        f"{source}.",
        "Check the wells' curves and, for seismic, their position and time-depth.",
    )
    return scores


def left_out_warnings(wells: Sequence[PreparedWell], scores: Scores) -> list[str]:
    """How many labelled samples of each well went unscored, and then the scores' own warnings."""
    warnings = []
    for well in wells:
        if well.name not in scores.wells:
            continue
        labelled = np.count_nonzero(scores.basis.labels[well.name])
        unscored = labelled - scores.wells[well.name].samples
        if unscored:
            warnings.append(
                f"{well.name}: {unscored} labelled samples have no data and are not scored."
            )
    return [*warnings, *scores.warnings]
