"""A case's files as records, and the network that merges and filters derive from them."""
