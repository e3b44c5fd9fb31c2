"""Data mining of relative impedances: reservoir, porosity and fluid."""
