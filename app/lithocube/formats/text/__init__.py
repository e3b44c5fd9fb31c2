"""Text files as tables of cells, whatever their encoding and dialect."""
