"""Giving a community to the people whose group is unknown."""
