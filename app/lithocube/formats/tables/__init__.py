"""Tables that place a well: tops, deviation surveys and time-depth."""
