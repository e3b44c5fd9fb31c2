"""DLIS files (RP66 version 1), read by dlisio."""
