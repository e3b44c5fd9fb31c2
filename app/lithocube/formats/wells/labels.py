"""Which of a well's curves may hold its known lithology."""

import numpy as np

from lithocube.formats.text.mnemonics import vocabulary, words_of
from lithocube.survey.well import Curve

_MOST_LABELS = 60  # A curve with more values is a measurement, or a list of remarks.


def label_curves(curves: dict[str, Curve]) -> list[str]:
    """Curves of a few codes that are named like lithology, then other curves of a few words."""
    hints = vocabulary().labels
    merits: dict[str, tuple[int, int]] = {}
    for name, curve in curves.items():
        key = "".join(words_of(name))
        if any(word in key for word in vocabulary().not_labels):
            continue
        rank = next((rank for rank, hint in enumerate(hints) if hint in key), None)
        if rank is not None and _has_few_codes(curve, least=1):
            merits[name] = (rank, len(key))
        elif rank is None and curve.categories and _has_few_codes(curve, least=2):
            merits[name] = (len(hints), len(key))
    return sorted(merits, key=lambda name: merits[name])  # The best hint, then the shortest name.


def _has_few_codes(curve: Curve, least: int) -> bool:
    codes = np.unique(curve.values[np.isfinite(curve.values)])
    return least <= codes.size <= _MOST_LABELS and bool(np.all(codes == np.round(codes)))
