"""Saying how a file is read. The keys of these facts are those of `inspect --json`."""
