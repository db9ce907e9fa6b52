"""Numbers in, numbers out: no labels and no wording."""
