"""`sweep`: `solve` over a grid, on arrays.

The train is solved once in symbols, with a symbol for each range (`grid`, `speeds`), and the
formulas are evaluated for all points at once (`points`). Loads depend on decisions, such as which
gear drives, so the grid is cut into regimes within which those are the same (`regime`). A point
that no formula covers is solved by itself. `table` puts the pieces together, column by column.
"""
