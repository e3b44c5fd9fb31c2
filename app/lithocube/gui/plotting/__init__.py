"""What all plots share: the canvas, its pyqtgraph items, colours and labels."""
