"""The synthetic demo field."""
