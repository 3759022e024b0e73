"""Worked solutions: the speeds of a train derived step by step, as one would by hand."""
