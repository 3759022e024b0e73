"""`synthesize`: every gearbox of simple sets, clutches and brakes that gives a list of ratios.

The search has one stage to a file. No stage drops a candidate that could still be a solution.

1. `skeletons` lists the ways to join the sets by shafts, before any member has a role.
2. `formulas` gives the ratio of every gear that a skeleton could have.
3. `elements` places the clutches and brakes, and keeps the choices that give enough gears.
4. `roles` makes each member a sun, carrier or ring, with a box of ring/sun ratios.
5. `reach` bounds each gear's ratio on a box, to find the targets that it might meet.
6. `chains` asks for a different gear for each target, with single shifts between neighbours.
7. `bisection` halves the boxes, and repeats stages 5 and 6 on the halves.
8. `fit` finds the ring/sun ratios for one assignment of gears, or proves that there are none.
9. `schemes` drops each solution that is another under new names, and tests the nesting.

`search` takes one skeleton through the stages. `specification` reads what is asked for, `plan`
chooses the sizes, and `find` runs the whole. `gearbox` makes a train of a solution, `ranking`
compares gearboxes, and `teeth` gives one its whole teeth.
"""
