"""The train as parts. All axes are parallel to z, and lengths are in mm.

1. `plan` gives every copy of every axis its place in the x-y plane.
2. `teeth` and `timing` give each gear its hand, and each copy its phase. `relief` cuts back the
   tips that would interfere.
3. `members` lists the gears and the carrier plates, and `layers` sorts the gears into planes.
4. `stacking` orders the layers along z as the shafts nest, and `joins` connects the members of
   each link.
5. `model` runs these steps, and `gathering` makes `parts` of what is connected.

These steps refuse nothing, since a simulator's model needs only a likeness. They record faults,
which the rule `parts` reports. `screening` spares that rule the steps for most trains.
"""
