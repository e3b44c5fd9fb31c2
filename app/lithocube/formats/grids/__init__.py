"""Surfaces: horizons read, and maps written."""
