"""The Bayesian scheme's page and handles."""
