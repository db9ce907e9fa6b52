"""What the Cox model adds to a regression: risk sets, and the check of proportional hazards."""
