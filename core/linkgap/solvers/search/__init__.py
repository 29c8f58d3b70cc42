"""Finding small answers, and others like them."""
