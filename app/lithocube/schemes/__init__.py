"""Attribute arrays in, class codes out. One module a scheme."""
