"""Proving that no smaller answer exists."""
