"""The release number. The build reads it from here too."""

VERSION = "1.0.0"
