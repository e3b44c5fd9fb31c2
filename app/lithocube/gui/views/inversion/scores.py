"""Which figures stand for each well: a test wherever there is one, and else a fit, so named."""

from dataclasses import dataclass
from typing import NamedTuple

from lithocube.gui.views.inversion.feed import Checks
from lithocube.inversion.solver.scores import Match
from lithocube.project.view import InversionView
from lithocube.rockphysics.attributes import describe
from lithocube.survey.grid import Axis
from lithocube.workflows.inverting.validation import Validation, WellCheck

_TABULATED = ("ip", "vp_vs")  # Is follows from the two.


class _Figures(NamedTuple):
    standing: str
    matches: dict[str, Match]


@dataclass(frozen=True, eq=False)
class ShownWell:
    name: str
    title: str
    z: Axis
    matches: dict[str, Match]
    in_band: bool


def _figures(check: WellCheck, left_out: bool) -> _Figures:
    if check.blind:
        return _Figures("blind", check.in_cube)
    if left_out and check.left_out:
        return _Figures("left out", check.left_out)
    return _Figures("a fit, no test", check.in_cube)


def _scored(validation: Validation, left_out: bool) -> dict[str, _Figures]:
    figures = {name: _figures(check, left_out) for name, check in validation.wells.items()}
    return {name: each for name, each in figures.items() if "ip" in each.matches}


def shown_well(checks: Checks | None, view: InversionView) -> ShownWell | None:
    """The chosen well, or else the first that has scores."""
    scored = _scored(checks.validation, view.left_out) if checks else {}
    if checks is None or not scored:
        return None
    name = view.well if view.well in scored else next(iter(scored))
    standing, matches = scored[name]
    low, high = checks.validation.band_hz
    band = f"{low:g} to {high:g} Hz" if view.in_band else "all frequencies, ±1 deviation"
    title = f"{name} ({standing}), {band}"
    return ShownWell(name, title, checks.validation.wells[name].z, matches, view.in_band)


def score_table(validation: Validation, left_out: bool) -> tuple[list[str], list[list[str]]]:
    """Titles, and a row for each well that begins with its name. The model's are in brackets."""
    scored = _scored(validation, left_out)
    names = [name for name in _TABULATED if any(name in each.matches for each in scored.values())]
    titles = ["Well", "Scored"]
    for name in names:
        label = describe(name).label
        titles += [f"{label}\ncorrelation", f"{label}\nerror, %"]
    rows = []
    for well, (standing, matches) in scored.items():
        cells = [well, standing]
        for name in names:
            cells += _cells(matches[name]) if name in matches else ["–", "–"]
        rows.append(cells)
    return titles, rows


def _cells(match: Match) -> list[str]:
    result, model = match.score, match.model_score
    return [
        f"{result.correlation:.2f} ({model.correlation:.2f})",
        f"{100 * result.error:.1f} ({100 * model.error:.1f})",
    ]


def table_note(validation: Validation) -> str:
    low, high = validation.band_hz
    return (
        f"Correlation is within {low:g} to {high:g} Hz, and error at all frequencies. "
        "In brackets: the low-frequency model alone."
    )
