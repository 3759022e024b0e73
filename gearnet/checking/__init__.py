"""`check`: the verdict of the rules, with the dimensions of the gears and verified fixes."""
