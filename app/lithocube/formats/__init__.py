"""LAS, SEG-Y and text tables, to and from survey types."""
