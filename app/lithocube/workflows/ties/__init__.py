"""Tying a project's wells to its stacks."""
