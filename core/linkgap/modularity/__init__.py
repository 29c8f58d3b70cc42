"""Modularity on one fixed network: scores, detection, rivals and proof."""
