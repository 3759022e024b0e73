"""The kinematic stick diagram.

`gearnet.layout` decides what lies where, from a planar embedding of the shafts. This package gives
that plan its sizes and symbols:

1. `heights` sets how far from its axis each line lies, round the `figure` of each stage.
2. `spacing` sets the places along the axes, with mating gears in one plane.
3. `stacking` lays parallel axes side by side, and `assembly` joins those that meet at an angle.
4. `shafts` and `wheels` draw the symbols, `hops` marks any crossing, and `lettering` adds labels.

A train with one axis is drawn as a half section. With several, each is drawn whole.
"""

from gearnet.drawing.canvas.sheet import Sheet
from gearnet.drawing.palette import link_colours
from gearnet.drawing.schematic.assembly import JoinedLines
from gearnet.drawing.schematic.captions import captions
from gearnet.drawing.schematic.hops import with_hops
from gearnet.drawing.schematic.lettering import lettering
from gearnet.drawing.schematic.neighbours import neighbours
from gearnet.drawing.schematic.power_path import power_path
from gearnet.drawing.schematic.shafts import centre_line, draw_line
from gearnet.drawing.schematic.sketch import Sketch
from gearnet.drawing.schematic.style import Style
from gearnet.drawing.schematic.wheels import WheelPainter
from gearnet.layout.plan import lay_out
from gearnet.model.case import Case
from gearnet.train.train import Train


def sheet(train: Train, case: Case) -> Sheet:
    plan = lay_out(train, case)
    colours = link_colours(train, neighbours(plan))
    style = Style(plan.train, case, colours, power_path(train, case))
    assembly = JoinedLines(style, plan)
    sketch = Sketch()
    for line in assembly.lines:
        draw_line(sketch, line)
    WheelPainter(sketch, style, plan, assembly).draw()
    sketch.strokes = with_hops(sketch.strokes)
    centre_lines = [centre_line(line, train) for line in assembly.lines]
    shapes = [*centre_lines, *sketch.strokes, *lettering(sketch, style, centre_lines)]
    return Sheet(train.title, shapes, captions(style, plan, assembly))
