"""The geometry of gears and of their meshes, with one class for each family."""
