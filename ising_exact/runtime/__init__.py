"""Executors, resources, files and checkpoints. Nothing here computes."""
