"""AVO classes, from λρ and μρ or from intercept and gradient."""
