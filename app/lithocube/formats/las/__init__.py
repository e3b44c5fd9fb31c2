"""LAS files: sections, header items and data, read and written."""
