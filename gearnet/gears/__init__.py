"""The geometry of gears and of their meshes, with classes of its own for each family.

`gear` and `mesh` hold what all families share, and `families` says which class serves which kind
of mesh. Lengths are in mm, or in modules where no module is given. Angles are in radians.

Every formula takes numbers or arrays alike. A size that the file does not determine, or that
cannot exist, comes out as NaN and raises nothing.
"""
