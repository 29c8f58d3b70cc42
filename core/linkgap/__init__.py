"""Find the fewest links that make believed groups the best fit for a network, or that keep them so."""
