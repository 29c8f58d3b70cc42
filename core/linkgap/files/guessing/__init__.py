"""Step 2: a sheet to a layout."""
