"""What is kept: the user's store and the shipped atlas."""
