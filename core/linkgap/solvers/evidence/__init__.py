"""Completing a ledger into all the facts that a result states. Nothing here has a name or a word yet."""
