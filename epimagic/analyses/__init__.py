"""One module for each analysis: a table and options in, a result and its report out."""
