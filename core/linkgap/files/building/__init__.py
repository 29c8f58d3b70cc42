"""Step 3: a layout or a graph to links."""
