"""Back ends that choose links so that a partition holds."""
