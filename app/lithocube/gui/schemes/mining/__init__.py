"""Data mining's page and handles."""
