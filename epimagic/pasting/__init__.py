"""What stands behind the reader: pasted text shown as it was read, and picked by hand."""
