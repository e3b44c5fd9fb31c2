"""The dialog that asks what each label means, and then calibrates data mining to the wells."""

from functools import partial

from lithocube.base.errors import require
from lithocube.gui.schemes.page import Page
from lithocube.gui.widgets.forms import Field, edit_fields
from lithocube.schemes.mining.calibration import calibrate_to_wells
from lithocube.schemes.mining.scheme import MiningScheme

_LEFT_OUT = ""
_MEANINGS = {
    "shale": "shale",
    "gas": "gas reservoir",
    "oil": "oil reservoir",
    "water": "wet reservoir",
}
# The first of these words that is in a class's name gives the guess: "gas sand" is gas.
_MEANING_OF_WORD = {"gas": "gas", "oil": "oil", "sand": "water", "shale": "shale"}
_NOTE = (
    "Say what each label is. The slope, the cut-offs and a porosity transform "
    "are then fitted to the volumes along the wells, or else to the upscaled logs."
)


def ask_to_calibrate(page: Page[MiningScheme]) -> None:
    scheme = page.scheme
    labels = page.session.samples.labels
    classes = [row for row in page.session.project.classes if (labels == row.code).any()]
    require(classes, "No well has labels.", "Set them in Classify > Labels.")

    def calibrate(meaning_of_code: dict[str, str]) -> None:
        codes: dict[str, list[int]] = {meaning: [] for meaning in _MEANINGS}
        for code, meaning in meaning_of_code.items():
            if meaning != _LEFT_OUT:
                codes[meaning].append(int(code))
        page.refit("Calibrate to wells", partial(calibrate_to_wells, scheme, meaning=codes))

    options = [(_LEFT_OUT, "left out"), *_MEANINGS.items()]
    fields = [Field(str(row.code), row.name, options) for row in classes]
    guesses = {str(row.code): _guess_meaning(row.name) for row in classes}
    edit_fields(page, "Calibrate to the wells", fields, guesses, calibrate, _NOTE)


def _guess_meaning(class_name: str) -> str:
    for word, meaning in _MEANING_OF_WORD.items():
        if word in class_name.lower():
            return meaning
    return _LEFT_OUT
