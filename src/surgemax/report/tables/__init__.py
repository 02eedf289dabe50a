"""Tables as LaTeX and CSV, and the PDF that holds them."""
