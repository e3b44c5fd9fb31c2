"""What all plots share: the canvas, rasters, colours and labels."""
