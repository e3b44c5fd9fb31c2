"""The scores in words. Each figure is named for what it is."""

from typing import NamedTuple

from lithocube.gui.views.score.matrix import figure
from lithocube.schemes.scores import Score
from lithocube.workflows.fits.cross_validation import CrossValidation
from lithocube.workflows.fits.scoring import Scores

NOTHING_FITTED = "Nothing was fitted, so there is nothing to cross-validate."
_NOTABLE_DIFFERENCE = 0.03


class Summary(NamedTuple):
    headline: str  # The figure that best says how the scheme will do in a new well.
    details: str


def summary(scores: Scores, validation: CrossValidation | None, why_none: str) -> Summary:
    if not scores.overall.samples:
        return Summary("No labelled sample has the scheme's attributes here.", "")

    is_edited = validation is not None and validation.standing == "edited"
    is_drawn = is_edited or not scores.basis.provenance.scheme.was_fitted
    ranked = []
    if validation and validation.standing == "fitted":
        ranked.append(_validated_line("Cross-validated", validation))
    if scores.blind.samples:
        ranked.append(_line("Blind wells", scores.blind))
    if scores.training.samples:
        words = "Training wells" if ranked else "Training wells only (not blind)"
        ranked.append(_line(words, scores.training))
    headline, *others = ranked

    zone = scores.basis.zone
    where = "at all depths" if zone is None else f"in zone '{zone}'"
    details = [f"Balanced accuracy, {where}.", *(f"{line}." for line in others)]
    if validation is None:
        details.append(why_none)
    elif is_edited:
        details.append(f"{_validated_line('A fresh fit, cross-validated', validation)}.")
    elif validation.standing == "drawn":
        refitted = " and ".join(validation.refitted)
        details.append(f"{_validated_line(f'With {refitted} refitted', validation)}.")
    if is_drawn and scores.blind.samples:
        details.append("A well is blind only if it was hidden while you drew.")
    elif not any((scores.blind.samples, validation, scores.warnings)):
        details.append("Mark a well as blind for a fair test.")
    return Summary(headline, " ".join(details))


def _line(words: str, score: Score) -> str:
    return f"{words}: {figure(score.balanced_accuracy)} on {_beds(score)}"


def _validated_line(words: str, validation: CrossValidation) -> str:
    """The mean of the wells, and the figure of all their samples if that is clearly worse."""
    line = f"{words}: {figure(validation.balanced_accuracy)} on {_beds(validation.overall)}"
    pooled = validation.overall.balanced_accuracy or 0.0
    if pooled < validation.balanced_accuracy - _NOTABLE_DIFFERENCE:
        return f"{line}, but {figure(pooled)} with the wells pooled"
    return line


def _beds(score: Score) -> str:
    return "1 bed" if score.bed_count == 1 else f"{score.bed_count:,} beds"
