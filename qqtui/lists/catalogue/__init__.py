"""Many functions at once: collections, filters and tables."""
