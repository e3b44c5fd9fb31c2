"""The grid scheme in the window."""
