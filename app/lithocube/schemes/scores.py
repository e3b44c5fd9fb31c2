"""How well predicted classes agree with labels."""

from dataclasses import dataclass

import numpy as np

from lithocube.schemes.codes import HIGHEST_CODE

_CODES = HIGHEST_CODE + 1


@dataclass(frozen=True)
class Score:
    """`confusion[label, predicted]` counts samples by code. Unclassified counts as wrong."""

    confusion: np.ndarray

    @staticmethod
    def of(labels: np.ndarray, predicted: np.ndarray) -> "Score":
        """Samples without a label, or without data, are left out."""
        # Tallying the byte pairs as they are is quicker than masking first.
        rows, columns = (a.astype(np.int8, copy=False).view(np.uint8) for a in (labels, predicted))
        pairs = rows.astype(np.uint16) << 8 | columns
        confusion = np.bincount(pairs.ravel(), minlength=256 * 256).reshape(256, 256)
        confusion[0] = 0
        return Score(confusion[:_CODES, :_CODES].copy())

    @staticmethod
    def total(scores: "list[Score]") -> "Score":
        return Score(sum((s.confusion for s in scores), np.zeros((_CODES, _CODES), np.int64)))

    @property
    def samples(self) -> int:
        return int(self.confusion.sum())

    @property
    def labelled(self) -> list[int]:
        return np.flatnonzero(self.confusion.any(axis=1)).tolist()

    @property
    def predicted(self) -> list[int]:
        return np.flatnonzero(self.confusion.any(axis=0)).tolist()

    def recall(self, code: int) -> float | None:
        return _share(self.confusion[code, code], self.confusion[code].sum())

    def precision(self, code: int) -> float | None:
        return _share(self.confusion[code, code], self.confusion[:, code].sum())

    @property
    def balanced_accuracy(self) -> float | None:
        recalls = [self.recall(code) or 0.0 for code in self.labelled]
        return _share(sum(recalls), len(recalls))


def _share(part: float, whole: float) -> float | None:
    return float(part / whole) if whole else None
