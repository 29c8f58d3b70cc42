"""Adding weight in fractions: linear programs that guide the search for a large answer, and bound its size."""
