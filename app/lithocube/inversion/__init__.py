"""Well ties and seismic inversion. Arrays in, arrays out: times are two-way ms."""
