"""A well's logs and position, from a LAS file or a table."""
