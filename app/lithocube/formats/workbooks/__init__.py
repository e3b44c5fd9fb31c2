"""Spreadsheets, as rows of cells for the table reader."""
