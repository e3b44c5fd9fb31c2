"""The well logs."""
