"""Several models in one table: of several exposures, or of subgroups."""
