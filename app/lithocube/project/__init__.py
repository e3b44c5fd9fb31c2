"""The interpretation as immutable values: load, validate, save."""
