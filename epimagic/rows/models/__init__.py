"""Rows become the frame of a regression, or of survival curves."""
