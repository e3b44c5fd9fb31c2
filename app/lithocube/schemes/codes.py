"""Class codes: the special ones, and how often each occurs."""

import numpy as np

NO_DATA, UNCLASSIFIED, HIGHEST_CODE = -1, 0, 127


def new_codes(like: np.ndarray) -> np.ndarray:
    return np.empty(like.shape, np.int8)


def count_codes(codes: np.ndarray) -> np.ndarray:
    """256 counts, indexed by code; no data is last, so that index -1 finds it."""
    from lithocube.schemes.kernels import tally

    return tally(np.ascontiguousarray(codes).reshape(-1).view(np.uint8))
