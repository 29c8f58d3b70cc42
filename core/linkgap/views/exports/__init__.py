"""A result as a file, in which users' text stays text."""
