"""Inverting the stacks of a project to impedances, and testing the result at the wells."""
