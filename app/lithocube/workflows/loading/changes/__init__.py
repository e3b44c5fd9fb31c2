"""Comparing a file that has changed with the choices that the project has saved for it."""
