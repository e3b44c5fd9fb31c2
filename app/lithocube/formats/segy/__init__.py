"""SEG-Y volumes: their layout, index and traces, and the exported cube."""
