"""How each kind of scheme appears in the window: see `interface` first, and then `registry`."""
