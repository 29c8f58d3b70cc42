"""Putting finished evidence into names and words."""
