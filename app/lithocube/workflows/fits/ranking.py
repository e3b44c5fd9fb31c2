"""Which pair of attributes best tells the classes apart."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from lithocube.base.errors import LithocubeError, require
from lithocube.base.progress import SILENT, Monitor
from lithocube.project.model import Project
from lithocube.schemes.codes import NO_DATA
from lithocube.schemes.density import FEWEST_SAMPLES, labelled_points
from lithocube.schemes.polygons.outlines import decision_map
from lithocube.schemes.scores import Score
from lithocube.workflows.fits.training import pooled, training_wells
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.loading.wells import PreparedWell

RANKED_ATTRIBUTES = ("lambda_rho", "mu_rho", "ip", "is", "vp_vs", "poisson_impedance", "rho")


class PairScore(NamedTuple):
    x: str
    y: str
    balanced_accuracy: float
    wells: int


def rank_pairs(inputs: Inputs, project: Project, monitor: Monitor = SILENT) -> list[PairScore]:
    """Attribute pairs by their mean score on each labelled well left out in turn, best first."""
    wells = [well for well in training_wells(inputs) if well.labels.any()]
    require(
        len(wells) >= 2,
        "Ranking leaves one well out at a time, so it needs two labelled wells that are not blind.",
        "Label more wells in Classify > Labels.",
    )
    usable, names = _comparable(wells)
    pairs = [pair for pair in combinations(names, 2) if pair != ("mu_rho", "is")]
    ranking, refusal = [], None
    for done, pair in enumerate(pairs):
        scores = []
        for left_out in wells:
            monitor.step(done / len(pairs))
            others = [well for well in wells if well is not left_out]
            labels = np.concatenate([usable[well.name] for well in others])
            # A class that lies almost wholly in the left-out well is simply missed there.
            labels[np.bincount(labels)[labels] < FEWEST_SAMPLES] = 0
            x, y = pooled(others, pair)[0].values.values()
            try:
                raster, winners = decision_map(labelled_points(x, y, labels, project.class_names()))
            except LithocubeError as error:
                refusal = error
                continue
            cells = raster.cells_of(*(left_out.logs.values(name) for name in pair))
            found = np.append(winners, NO_DATA)[cells]
            scores.append(Score.of(usable[left_out.name], found).balanced_accuracy)
        if known := [score for score in scores if score is not None]:
            ranking.append(PairScore(*pair, float(np.mean(known)), len(known)))
    if not ranking:
        raise refusal or LithocubeError(
            "No two labelled wells share two elastic attributes.",
            "Add or predict the missing logs.",
        )
    return sorted(ranking, key=lambda pair: -pair.balanced_accuracy)


def _comparable(wells: Sequence[PreparedWell]) -> tuple[dict[str, np.ndarray], list[str]]:
    """The attributes that two wells have, and each well's labels where it has all of them.

    Pairs scored on different samples could not be compared.
    """

    def labelled(well: PreparedWell, names: Iterable[str]) -> np.ndarray:
        return np.where(np.isfinite(sum(well.logs.values(n) for n in names)), well.labels, 0)

    names = [n for n in RANKED_ATTRIBUTES if sum(labelled(w, [n]).any() for w in wells) >= 2]
    return {well.name: labelled(well, names) for well in wells}, names
