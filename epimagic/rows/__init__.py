"""Rows of data become a table: they are loaded, typed, defined and selected, and reduced.

This package imports pandas and narwhals, so it is itself imported only when rows arrive.
"""
