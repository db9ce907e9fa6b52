"""Adds the columns of other rows to each row, by a key. `join.py` leads it."""
