"""The split of ln Z into bulk, surface, corner and residual terms."""
