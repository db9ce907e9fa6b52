"""A result's working becomes questions, and a typed answer gets a verdict."""
