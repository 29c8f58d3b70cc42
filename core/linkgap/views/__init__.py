"""Graphs, charts and the report."""
