"""`draw`, and the table of views.

A view is a module here with a function `sheet(train, case)`. A new one needs one entry in `VIEWS`.
"""

from importlib import import_module
from typing import Unpack

from gearnet import limits
from gearnet.drawing.canvas.sheet import Sheet
from gearnet.drawing.unsuitable import UnsuitableError
from gearnet.errors import InputError, listed
from gearnet.files.picture import Picture
from gearnet.model.case import Case
from gearnet.train.options import Options, resolve_options, verb
from gearnet.train.storage import TrainSource, as_train
from gearnet.train.train import Train

VIEWS = ("schematic", "front", "lever", "velocity", "forces", "power", "graph")


@verb
def draw(
    train: TrainSource,
    view: str = "schematic",
    animate: bool = False,
    **options: Unpack[Options],
) -> Picture:
    """Draw a picture of a train.

    Parameters
    ----------
    train
        A train, the path of a train file, or the name of a bundled example.
    view
        `"schematic"`, `"front"`, `"lever"`, `"velocity"`, `"forces"`, `"power"` or `"graph"`.
    animate
        Make the front view turn at the solved speeds.
    case, input, output, hold, engage, speeds, torques, powers, teeth, ratios, battery
        How the train is run, as for `solve`.

    Returns
    -------
    Picture
        It has `save(path)` and `svg`, and shows itself in Jupyter.

    Examples
    --------
    >>> import gearnet
    >>> gearnet.draw("2kh", "lever")
    <Picture: save it as .svg, .png, .pdf>
    """
    return _picture(as_train(train), view, animate, options)


def _picture(train: Train, view: str, animate: bool, options: Options) -> Picture:
    view = view.lower()
    if view not in VIEWS:
        raise InputError(f'unknown view "{view}"; choose {listed(VIEWS, "or")}')
    if animate and view != "front":
        raise InputError(f"the {view} view does not move; animate the front view")
    require_drawable(train)
    train, case = resolve_options(train, options)
    if view == "graph":
        from gearnet.drawing import graph

        return graph.picture(train, case)
    try:
        sheet = sheet_of(view, train, case)
        if animate:
            import_module("gearnet.drawing.front").require_motion(train, case)
    except UnsuitableError as error:
        other = "graph"
        if view != "schematic" and _suits("schematic", train, case):
            other = "schematic"
        message = f"the {view} view does not apply: {error}. Try the {other} view."
        raise InputError(train.with_file_name(message)) from None
    return sheet.picture(train.path, animate)


def sheet_of(view: str, train: Train, case: Case) -> Sheet:
    """One view as shapes. Its module is imported only now, so that the others cost no time."""
    sheet: Sheet = import_module(f"gearnet.drawing.{view}").sheet(train, case)
    return sheet


def _suits(view: str, train: Train, case: Case) -> bool:
    try:
        sheet_of(view, train, case)
    except UnsuitableError:
        return False
    return True


def require_drawable(train: Train) -> None:
    """Refuse a train whose picture would take too long to draw, and be too large to read."""
    parts = len(train.links) + len(train.meshes) + len(train.couplings) + len(train.clutches)
    parts += len(train.freewheels) + len(train.variators)
    if parts > limits.DRAWN_PARTS:
        raise InputError(
            train.with_file_name(
                f"the train is too large to draw: {parts} links, meshes and clutches, where the "
                f"limit is {limits.DRAWN_PARTS}. Draw a few stages at a time."
            )
        )
