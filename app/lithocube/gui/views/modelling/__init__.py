"""Angle gathers at a well, and amplitude against angle."""
