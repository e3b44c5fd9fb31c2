"""Wells, paths, grids, horizons and zones."""
