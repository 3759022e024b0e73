"""The searches: for tooth counts, for gearboxes, and for the structures of epicyclic trains."""
