"""Flags for how a crossplot point is drawn. Apart from the kernel, so that numba loads late."""

HIDDEN, FADED, HOLLOW = 1, 2, 4
