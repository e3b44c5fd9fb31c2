"""The most likely class, from kernel densities and priors."""
