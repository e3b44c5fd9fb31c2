"""Writing cubes, class logs and crossplot samples."""
