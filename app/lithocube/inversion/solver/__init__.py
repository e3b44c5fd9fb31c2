"""From stacks to impedances: the low-frequency model, the Bayesian filter, and their scores."""
