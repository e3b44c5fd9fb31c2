"""How a crossplot point is drawn. Apart from the kernels, so that numba loads late."""

# A point's flags.
HIDDEN = 1
FADED = 2
HOLLOW = 4
BEHIND = 8  # It gives way to other points, and does not count towards their density.

# A pixel's shade, which is a row of the table of colours. A marker's rim has the row after its own.
PLAIN_SHADE = 0
FADED_SHADE = 2
SPARSEST_SHADE = 4  # From here on, the shades of a crowded cloud by rising density.
DENSITY_SHADES = 24
