"""Units, the attribute catalogue and equations."""
