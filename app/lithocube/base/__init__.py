"""Errors, progress, resources and kinds of array: what every layer needs."""
