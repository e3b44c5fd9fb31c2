"""The codes, names and colours that both AVO schemes share.

A code is the class, plus BASE_OFFSET at the base of a reservoir, plus STRENGTH_OFFSET for each
step of strength.
"""

from typing import NamedTuple

from lithocube.schemes.codes import UNCLASSIFIED
from lithocube.schemes.legend import BLACK, UNCLASSIFIED_COLOR, WHITE, Legend, LithoClass, blend

CLASS_I = 1
CLASS_II = 2
CLASS_III = 3
CLASS_IV = 4
CLASS_II_P = 5
BASE_OFFSET = 5
STRENGTH_OFFSET = 20


class AvoClass(NamedTuple):
    numeral: str
    color: str


AVO_CLASSES = {
    CLASS_I: AvoClass("I", "#0072b2"),
    CLASS_II: AvoClass("II", "#009e73"),
    CLASS_III: AvoClass("III", "#d55e00"),
    CLASS_IV: AvoClass("IV", "#cc79a7"),
    CLASS_II_P: AvoClass("IIp", "#e69f00"),
}
_PALENESS_OF_STRENGTH = {"weak": 0.5, "moderate": 0.25, "strong": 0.0}
_DARKNESS_OF_BASE = 0.45


def avo_legend(split_two: bool, bases: bool, shaded: bool) -> Legend:
    rows = [
        LithoClass(code, f"Class {avo_class.numeral}", avo_class.color)
        for code, avo_class in AVO_CLASSES.items()
        if split_two or code != CLASS_II_P
    ]
    if bases:
        rows += [_base_of(row) for row in rows]
    if shaded:
        rows = [shade for row in rows for shade in _shades_of(row)]
    return (LithoClass(UNCLASSIFIED, "Background", UNCLASSIFIED_COLOR), *rows)


def _base_of(top: LithoClass) -> LithoClass:
    color = blend(top.color, BLACK, _DARKNESS_OF_BASE)
    return LithoClass(top.code + BASE_OFFSET, f"{top.name} base", color)


def _shades_of(row: LithoClass) -> list[LithoClass]:
    shades = []
    for level, (strength, paleness) in enumerate(_PALENESS_OF_STRENGTH.items()):
        code = row.code + STRENGTH_OFFSET * level
        color = blend(row.color, WHITE, paleness)
        shades.append(LithoClass(code, f"{row.name}, {strength}", color))
    return shades
