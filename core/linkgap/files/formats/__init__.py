"""Step 1: bytes to sheets or graphs."""
