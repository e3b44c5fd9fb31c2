"""Flags for how a crossplot point is drawn. Apart from the kernel, so that numba loads late."""

HIDDEN = 1
FADED = 2  # `recolour` also counts on this being the first faded row of its shades.
HOLLOW = 4
