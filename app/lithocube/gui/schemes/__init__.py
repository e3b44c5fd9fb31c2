"""A folder for each method: its settings page, its handles and its first value."""
