"""The verbs that solve a train many times, or in symbols."""
