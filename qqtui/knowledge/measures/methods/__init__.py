"""How each measure and its witness are computed. A family's module ends with its `METHODS`."""
