"""Errors, progress and bundled resources: what every layer needs."""
