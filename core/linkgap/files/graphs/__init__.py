"""Formats that declare their nodes and edges."""
