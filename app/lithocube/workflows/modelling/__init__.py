"""Modelling what the seismic should show at a well."""
