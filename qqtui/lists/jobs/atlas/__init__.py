"""Making the proven results that ship with qqtui. `knowledge/atlas/` reads them."""
