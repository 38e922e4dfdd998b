"""Races the kernels for paths against the fastest libraries that Python can install."""
