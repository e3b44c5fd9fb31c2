"""Scores, labels and fits to the wells."""
