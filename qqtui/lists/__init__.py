"""Many functions at once: collections and their tables, plots, sweeps, and the paper's tables."""
