"""Polygons suggested by the labelled wells."""

from collections.abc import Sequence
from typing import NamedTuple

from lithocube.schemes.fit_data import FitData
from lithocube.schemes.fit_record import FitSource
from lithocube.schemes.polygons.fitted_rules import PolygonFit, fit_rules
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.polygons.shapes import Plane

SUGGESTED = "Suggested"


class Suggestion(NamedTuple):
    scheme: PolygonScheme
    warnings: list[str]


def suggest_polygons(
    data: FitData, plane: Plane, zones: Sequence[str] = (), source: FitSource = "cube"
) -> Suggestion:
    """Polygons for each of `zones`, and after them polygons for everywhere else."""
    asked = PolygonFit(source, data.zone, *plane, by_zone=tuple(zones))
    rules, wells, fit, warnings = fit_rules(data, asked)
    if fit.zone is not None:
        warnings.append(
            f"Only the samples in zone '{fit.zone}' were fitted. The polygons classify all depths, "
            "so keep maps and exports to that zone."
        )
    return Suggestion(PolygonScheme(SUGGESTED, rules, fitted_to=wells, fit=fit), warnings)
