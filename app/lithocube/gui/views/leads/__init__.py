"""Thickness maps, sensitivity and bodies."""
