"""Classes, rules and scheme settings."""
