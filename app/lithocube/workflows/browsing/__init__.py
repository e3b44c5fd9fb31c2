"""Reading the volumes for display: slices, and the crossplot's cloud."""
