"""The two AVO schemes in the window, and the AVO guide."""
