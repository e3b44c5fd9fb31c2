"""The well tie: synthetic beside seismic, the wavelet, and correlation by shift and phase."""
