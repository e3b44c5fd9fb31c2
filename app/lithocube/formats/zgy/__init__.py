"""Petrel's ZGY cubes, which are stored in bricks."""
