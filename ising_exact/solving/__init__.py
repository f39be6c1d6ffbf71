"""From a model and a wanted result to the cheapest method, and from there to certified digits."""
