"""What is solved: the formulations of the query program, and of the adversary bounds."""
