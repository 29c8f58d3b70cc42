"""Reading files, in three steps: `formats`, `guessing` and `building`."""
