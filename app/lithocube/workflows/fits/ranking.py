"""Which pair of attributes best tells the classes apart."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Codes
from lithocube.base.errors import LithocubeError, require
from lithocube.base.progress import SILENT, Monitor
from lithocube.project.model import Project
from lithocube.schemes.codes import NO_DATA
from lithocube.schemes.density import FEWEST_SAMPLES, labelled_points
from lithocube.schemes.polygons.outlines import decision_map
from lithocube.schemes.scores import Score
from lithocube.workflows.fits.shared_curves import shared_curve_warnings
from lithocube.workflows.fits.training import pooled, training_wells
from lithocube.workflows.fits.zone_filter import filter_zone, in_zone
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.loading.wells import PreparedWell

RANKED_ATTRIBUTES = ("lambda_rho", "mu_rho", "ip", "is", "vp_vs", "poisson_impedance", "rho")
_ONE_FROM_THE_OTHER = ("mu_rho", "is")
Pair = tuple[str, str]


class PairScore(NamedTuple):
    x: str
    y: str
    balanced_accuracy: float
    wells: int  # How many wells' scores it is the mean of.
    warnings: tuple[str, ...] = ()


def rank_pairs(inputs: Inputs, project: Project, monitor: Monitor = SILENT) -> list[PairScore]:
    """Attribute pairs by their mean score on each labelled well left out in turn, best first.

    It keeps to the zone filter of the project's view.
    """
    zone = filter_zone(project)
    wells = [well for well in training_wells(inputs) if well.labels[in_zone(well, zone)].any()]
    require(
        len(wells) >= 2,
        "Ranking leaves one well out at a time, so it needs two labelled wells that are not blind.",
        "Label more wells in Classify > Labels.",
    )
    names = _shared_attributes(wells)
    # Pairs scored on different samples could not be compared.
    labels = {well: _labels_where_logged(well, names) for well in wells}
    for well in wells:
        labels[well][~in_zone(well, zone)] = 0
    labels_by_name = {well.name: codes for well, codes in labels.items()}
    pairs = [pair for pair in combinations(names, 2) if pair != _ONE_FROM_THE_OTHER]

    ranking = []
    refusal = LithocubeError(
        "No two labelled wells share two elastic attributes.", "Add or predict the missing logs."
    )
    for done, pair in enumerate(pairs):
        scores = []
        for left_out in wells:
            monitor.step(done / len(pairs))
            try:
                score = _score_left_out(left_out, labels, pair, project.class_names())
            except LithocubeError as error:
                refusal = error
                continue
            if score is not None:
                scores.append(score)
        if scores:
            warnings = tuple(shared_curve_warnings(wells, labels_by_name, pair))
            ranking.append(PairScore(*pair, float(np.mean(scores)), len(scores), warnings))
    if not ranking:
        raise refusal
    return sorted(ranking, key=lambda ranked: -ranked.balanced_accuracy)


def _score_left_out(
    left_out: PreparedWell,
    labels: Mapping[PreparedWell, Codes],
    pair: Pair,
    class_names: Mapping[int, str],
) -> float | None:
    """One well's balanced accuracy, by the most likely classes of all the others."""
    x, y = pair
    others = [well for well in labels if well is not left_out]
    training_labels = np.concatenate([labels[well] for well in others])
    # A class that lies almost wholly in the left-out well is simply missed there.
    size_of_own_class = np.bincount(training_labels)[training_labels]
    training_labels[size_of_own_class < FEWEST_SAMPLES] = 0

    values = pooled(others, pair).samples.values
    groups = labelled_points(values[x], values[y], training_labels, class_names)
    raster, winners = decision_map(groups)
    cells = raster.cells_of(left_out.logs.values(x), left_out.logs.values(y))
    found = np.append(winners, NO_DATA)[cells]
    return Score.of(labels[left_out], found).balanced_accuracy


def _shared_attributes(wells: Sequence[PreparedWell]) -> list[str]:
    """The attributes that at least two wells have where they are labelled."""
    shared = []
    for name in RANKED_ATTRIBUTES:
        having = [well for well in wells if _labels_where_logged(well, [name]).any()]
        if len(having) >= 2:
            shared.append(name)
    return shared


def _labels_where_logged(well: PreparedWell, names: Iterable[str]) -> Codes:
    labels = well.labels.copy()
    for name in names:
        labels[~np.isfinite(well.logs.values(name))] = 0
    return labels
