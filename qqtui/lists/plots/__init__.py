"""Plots of a list: their points, and drawing them in a terminal or for a paper."""
