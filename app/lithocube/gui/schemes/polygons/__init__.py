"""Polygon schemes in the window: drawing, reshaping and listing their rules."""
