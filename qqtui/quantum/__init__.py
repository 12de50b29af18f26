"""The quantum query model: its programs and their solvers, algorithms, proofs and explanations."""
