"""One neutral report becomes HTML, LaTeX, Markdown or text; pictures become plots."""
