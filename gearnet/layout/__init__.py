"""How the shafts of a train lie: their order along each axis, and how they nest.

In a half section through an axis, two different links can never cross. So the parts on one axis
can be built exactly when a certain graph is planar, and a planar embedding of that graph says
which shaft lies inside which. The steps, in order:

1. `sections` sorts the parts of a train by the axis that they stand on.
2. `shaft_graph` makes that graph, `planar` tests it, and `nesting` gives the verdict.
3. `planes` orders the gears that parallel axes share, and `ports` says where shafts may leave.
4. `wiring` embeds the graph of one section, with the fewest crossings that it finds.
5. `spine` threads a line through the embedding, which orders the sets and places the webs.
6. `straighten` and `joining` turn that into a `row` of webs, hollow shafts, drums and clutches.

`plan.lay_out` runs them. A graph often has several embeddings, and it keeps the simplest row. The
result has no sizes: `drawing.schematic` adds those.
"""
