"""Saved cases, who may use them, what was done to them, and their background jobs."""
