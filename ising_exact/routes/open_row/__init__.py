"""The paper's transfer matrix of an open row. It is no route: several routes start from it."""
