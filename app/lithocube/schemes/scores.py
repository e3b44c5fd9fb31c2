"""How well predicted classes agree with labels."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from lithocube.base.arrays import AnyIntegers, Bytes, Integers
from lithocube.schemes.codes import BYTE_VALUES, HIGHEST_CODE

_CODE_COUNT = HIGHEST_CODE + 1
_NO_LABEL = 0


@dataclass(frozen=True)
class Score:
    """`confusion[label, predicted]` counts samples by code. Unclassified counts as wrong."""

    confusion: Integers

    @staticmethod
    def of(labels: AnyIntegers, predicted: AnyIntegers) -> "Score":
        """Samples without a label, or without data, are left out."""
        # Counting every pair of bytes and then dropping some is quicker than masking first.
        pairs = _as_bytes(labels).astype(np.uint16) << 8 | _as_bytes(predicted)
        counts = np.bincount(pairs.ravel(), minlength=BYTE_VALUES * BYTE_VALUES)
        confusion = counts.reshape(BYTE_VALUES, BYTE_VALUES)
        confusion[_NO_LABEL] = 0
        # No data is the byte 255, which this crops away.
        return Score(confusion[:_CODE_COUNT, :_CODE_COUNT].copy())

    @staticmethod
    def total(scores: Iterable["Score"]) -> "Score":
        confusion = np.zeros((_CODE_COUNT, _CODE_COUNT), np.int64)
        for score in scores:
            confusion += score.confusion
        return Score(confusion)

    @property
    def samples(self) -> int:
        return int(self.confusion.sum())

    @property
    def labelled(self) -> list[int]:
        """The codes that occur among the labels."""
        return [int(code) for code in np.flatnonzero(self.confusion.any(axis=1))]

    @property
    def predicted(self) -> list[int]:
        """The codes that the scheme gave to any labelled sample."""
        return [int(code) for code in np.flatnonzero(self.confusion.any(axis=0))]

    def recall(self, code: int) -> float | None:
        """The share of the samples labelled `code` that were found."""
        return _share(self.confusion[code, code], self.confusion[code].sum())

    def precision(self, code: int) -> float | None:
        """The share of the samples called `code` that have that label."""
        return _share(self.confusion[code, code], self.confusion[:, code].sum())

    @property
    def balanced_accuracy(self) -> float | None:
        """The mean recall of the labelled classes."""
        recalls = [self.recall(code) or 0.0 for code in self.labelled]
        return _share(sum(recalls), len(recalls))


def _as_bytes(codes: AnyIntegers) -> Bytes:
    return codes.astype(np.int8, copy=False).view(np.uint8)


def _share(part: float, whole: float) -> float | None:
    return float(part / whole) if whole else None
