"""The AVO schemes' pages and handles."""
