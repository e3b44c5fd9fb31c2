"""The Bayesian scheme in the window."""
