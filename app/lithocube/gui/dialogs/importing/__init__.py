"""The Add files dialog, with a page for each kind of file."""
