"""What a text header states in words. None of it is believed until the file bears it out."""
