"""`parts`: whether the parts that `export` would write run together."""

from gearnet.errors import InputError
from gearnet.gears.cylindrical.mesh import InvoluteMesh
from gearnet.machine.parts.screening import is_simply_built, may_lose_tips
from gearnet.machine.resolved import machine_of
from gearnet.model.case import Case
from gearnet.rating.finding import Finding, skip
from gearnet.train.train import Train

_TRAIN = ("train",)
_PASSES = Finding(_TRAIN, (), lambda _: "The parts go together, and none hits another.")


def parts(train: Train, case: Case) -> Finding:
    meshes: list[InvoluteMesh] = []
    for geometry in machine_of(train).stages:
        meshes += geometry.involute_meshes.values()
    if not meshes:
        return skip(_TRAIN, "Only spur and helical gears and racks are made, and it has none.")
    if not all(mesh.is_sized for mesh in meshes):
        return skip(_TRAIN, "Give every gear a module, so that the parts can be put together.")
    if is_simply_built(train) and not any(map(may_lose_tips, machine_of(train).stages)):
        return _PASSES
    from gearnet.machine.parts.model import PartsModel  # most trains do not need it

    try:
        model = PartsModel(train, case)
    except InputError:
        return skip(_TRAIN, "It is too large to be exported, so its parts were not put together.")
    if not model.faults:
        return _PASSES
    message = f"The parts would not run: {model.fault_summary}."
    return Finding(_TRAIN, (), lambda _: message, fails_outright=True)
