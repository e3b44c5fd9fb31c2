"""How well predicted classes agree with labels."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from lithocube.base.arrays import AnyIntegers, Bytes, Integers
from lithocube.schemes.codes import BYTE_VALUES, HIGHEST_CODE, NO_DATA

_CODE_COUNT = HIGHEST_CODE + 1
_NO_LABEL = 0


@dataclass(frozen=True)
class Score:
    """`confusion[label, predicted]` counts samples by code. Unclassified counts as wrong.

    `beds[label]` counts the runs of that label. Neighbouring samples are near copies of each
    other, so it is the beds that say how much evidence stands behind a figure.
    """

    confusion: Integers
    beds: Integers

    @staticmethod
    def of(labels: AnyIntegers, predicted: AnyIntegers) -> "Score":
        """Of one well's samples, in order. Those without a label, or data, are left out."""
        # Counting every pair of bytes and then dropping some is quicker than masking first.
        pairs = _as_bytes(labels).astype(np.uint16) << 8 | _as_bytes(predicted)
        counts = np.bincount(pairs.ravel(), minlength=BYTE_VALUES * BYTE_VALUES)
        confusion = counts.reshape(BYTE_VALUES, BYTE_VALUES)
        confusion[_NO_LABEL] = 0
        # No data is the byte 255, which this crops away.
        with_data = confusion[:_CODE_COUNT, :_CODE_COUNT].copy()
        return Score(with_data, _beds(labels[(labels > _NO_LABEL) & (predicted != NO_DATA)]))

    @staticmethod
    def total(scores: Iterable["Score"]) -> "Score":
        confusion = np.zeros((_CODE_COUNT, _CODE_COUNT), np.int64)
        beds = np.zeros(_CODE_COUNT, np.int64)
        for score in scores:
            confusion += score.confusion
            beds += score.beds
        return Score(confusion, beds)

    @property
    def samples(self) -> int:
        return int(self.confusion.sum())

    @property
    def bed_count(self) -> int:
        return int(self.beds.sum())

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

    def precision_among(self, shares: Mapping[int, float], code: int) -> float | None:
        """The precision in rock that holds the classes in these shares, and not in the wells'."""
        called = {
            label: share * (_share(self.confusion[label, code], self.confusion[label].sum()) or 0)
            for label, share in shares.items()
        }
        return _share(called[code], sum(called.values())) if code in called else None

    @property
    def balanced_accuracy(self) -> float | None:
        """The mean recall of the labelled classes."""
        recalls = [self.recall(code) or 0.0 for code in self.labelled]
        return _share(sum(recalls), len(recalls))


def _beds(labels: AnyIntegers) -> Integers:
    """A gap in the logs or the labels does not end a bed."""
    starts_bed = np.ones(labels.shape, bool)
    starts_bed[1:] = labels[1:] != labels[:-1]
    return np.bincount(labels[starts_bed], minlength=_CODE_COUNT)


def _as_bytes(codes: AnyIntegers) -> Bytes:
    return codes.astype(np.int8, copy=False).view(np.uint8)


def _share(part: float, whole: float) -> float | None:
    return float(part / whole) if whole else None
