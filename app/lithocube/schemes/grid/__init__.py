"""A grid of numbered cells over two attributes."""
