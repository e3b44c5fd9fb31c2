"""Everything under File > Export."""
