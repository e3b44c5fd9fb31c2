"""The seismic slice."""
