"""Attributes that the user types: parsed into steps, and never run as Python."""
