"""Parts of the Solve page."""
