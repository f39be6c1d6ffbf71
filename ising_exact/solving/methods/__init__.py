"""What each method of `solving/table.py` offers: a plan with its cost, or a refusal."""
