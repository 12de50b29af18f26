"""Work in other processes: the pool, its workers, and sweeps."""
