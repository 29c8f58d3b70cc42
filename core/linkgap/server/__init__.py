"""Serving the app."""
