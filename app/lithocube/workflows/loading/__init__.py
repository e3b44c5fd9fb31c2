"""Opening what a project refers to, and preparing its wells."""
