"""Where the panels stand: the workspaces, and the desk that arranges one of them at a time."""
