"""Wells in the ASCII format of RMS."""
