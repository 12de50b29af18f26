"""What can be known of a class of functions, as typed records, and their stored form."""
