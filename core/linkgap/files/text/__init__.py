"""What a single cell says: a name, a number or a heading."""
