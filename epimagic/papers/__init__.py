"""Results, figures and text as a Word document."""
