"""The PDF report: the result, and then the views, settings and inputs, laid out as HTML."""
