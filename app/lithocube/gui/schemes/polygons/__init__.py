"""Drawing and editing polygons."""
