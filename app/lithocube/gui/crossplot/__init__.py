"""The crossplot."""
