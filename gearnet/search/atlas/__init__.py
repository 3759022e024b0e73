"""`atlas`: every epicyclic gear train with a given number of links and freedoms.

1. `trees` lists the ways to join the links by bearings.
2. `meshes` adds the meshes to one tree in every way that neither locks nor falls apart.
3. `rotation` tells which of the structures have the same equations of motion.

`scope` reads what is asked for, `structure` holds one structure and makes a train of it, and `find`
runs the whole.
"""
