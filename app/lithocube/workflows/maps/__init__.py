"""Thickness maps, rock volumes and connected bodies."""
