"""The train as a machine of parts. All axes are parallel to z, and lengths are in mm.

1. `plan` gives every copy of every axis its place in the x-y plane.
2. `teeth` and `timing` give each gear its hand and its thinning, and each copy its phase.
   `relief` cuts back the tips that would interfere.
3. `members` lists the gears and the carrier plates, and sorts them into layers.
4. `stacking` orders the layers along z, and `joins` connects the members of each link.
5. `parts` gathers what is connected into parts.

These steps refuse nothing, since a simulator's model needs only a likeness. They record faults,
and `requirements` decides whether the parts may be made.
"""
