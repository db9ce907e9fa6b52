"""What is analysed: counts, variables and model frames, and what their labels mean."""
