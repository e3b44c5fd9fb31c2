"""The open project and what is derived from it. Views listen to this."""
