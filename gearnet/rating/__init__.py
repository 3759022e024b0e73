"""The rules that say whether a train can be built. Each serves one train or arrays of them."""
