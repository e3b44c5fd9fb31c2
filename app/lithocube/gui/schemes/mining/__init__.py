"""Data mining in the window."""
