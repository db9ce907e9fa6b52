"""An exercise becomes a version for each student, written out in several formats."""
