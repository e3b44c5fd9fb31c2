"""The PDF report: the views, legend, scores, inputs and settings, laid out as HTML."""
