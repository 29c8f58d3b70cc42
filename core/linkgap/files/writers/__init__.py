"""Write tables and graphs as files in which users' text stays text."""
