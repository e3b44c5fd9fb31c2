"""Streaming blocks of traces through a function, on threads or on Dask."""
