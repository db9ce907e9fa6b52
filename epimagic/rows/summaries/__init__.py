"""Rows become the onsets of an epidemic curve, or the columns of a Table 1."""
