"""What the linear model adds to a regression: means, t and F, and its residuals."""
