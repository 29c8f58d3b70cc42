"""Weighing a belief: how far the links support it, group by group, and what to check first."""
