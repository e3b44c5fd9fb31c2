"""The grid's page and handles."""
