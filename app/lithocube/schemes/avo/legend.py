"""Names and colours that both AVO schemes share."""

from lithocube.schemes.codes import UNCLASSIFIED
from lithocube.schemes.legend import Legend, LithoClass, blend

BASE_OFFSET, STRENGTH_OFFSET = 5, 20
AVO_CLASSES = {
    1: ("I", "#0072b2"),
    2: ("II", "#009e73"),
    3: ("III", "#d55e00"),
    4: ("IV", "#cc79a7"),
    5: ("IIp", "#e69f00"),
}
_STRENGTHS = (("weak", 0.5), ("moderate", 0.25), ("strong", 0.0))


def avo_legend(split_two: bool, bases: bool, shaded: bool) -> Legend:
    rows = [
        LithoClass(code, f"Class {numeral}", color)
        for code, (numeral, color) in AVO_CLASSES.items()
        if split_two or numeral != "IIp"
    ]
    if bases:
        rows += [
            LithoClass(r.code + BASE_OFFSET, f"{r.name} base", blend(r.color, "#000000", 0.45))
            for r in rows
        ]
    if shaded:
        rows = [
            LithoClass(
                row.code + STRENGTH_OFFSET * level,
                f"{row.name}, {word}",
                blend(row.color, "#ffffff", paleness),
            )
            for row in rows
            for level, (word, paleness) in enumerate(_STRENGTHS)
        ]
    return (LithoClass(UNCLASSIFIED, "Background", "#d9d9d9"), *rows)
