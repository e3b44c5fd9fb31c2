"""Data > Formulas."""
