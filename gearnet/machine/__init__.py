"""The machine of a train: how large each part is, and where it stands. It is derived once.

1. `stages` cuts the train into groups of gears whose sizes depend on each other.
2. `stage_geometry` gives each gear and mesh of a stage the class of its family. `free_modules`,
   `profile_shifts` and `thinning` settle what the file leaves open about them.
3. `resolved` holds the result for the whole train, with its distances, orbits and choices.
4. `spacing` and `placement` say where planets can stand. `seating`, `assembly` and `phases` put the
   gears of each carrier together, as they are seen along their axes.
5. `parts` hangs these assemblies on each other, stacks them along their axes, and joins the gears
   of each link into parts.
"""
