"""Integer programs, shared by our lower bound and the published methods."""
