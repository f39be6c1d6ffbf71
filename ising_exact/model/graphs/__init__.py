"""The readers of models on any graph, and of their states."""
