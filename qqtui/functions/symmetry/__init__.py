"""The group of a function, and how it splits the functions on the promise."""
