"""Saved cases and background jobs."""
