"""Attribute arrays in, class codes out. A folder for each method, listed in `registry`."""
