"""How a block program is solved. Nothing here knows what the program is about."""
