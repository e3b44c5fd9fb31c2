"""Matching the synthetic of a well with the traces along it."""
