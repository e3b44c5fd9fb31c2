"""Polygons drawn on crossplots, in order of priority."""
