"""Fitting to the wells and volumes, and scoring the result."""
