"""Query algorithms as unitaries: extraction, simulation, named algorithms and exports."""
