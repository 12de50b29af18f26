"""An explanation as text, LaTeX and unitaries."""
