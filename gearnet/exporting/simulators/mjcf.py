"""MJCF, the format of MuJoCo. Each equation is an equality constraint on a fixed tendon."""

from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from gearnet.errors import GearnetError
from gearnet.exporting.formats import require_libraries
from gearnet.exporting.product import ExportRequest, Product
from gearnet.exporting.remarks import left_out
from gearnet.exporting.requirements import makeable
from gearnet.exporting.simulators.bodies import M_PER_MM, Bodies, Body, numbers
from gearnet.files.spelling import UniqueNames, identifier, number, printable
from gearnet.machine.parts.gathering import PartList
from gearnet.mechanics.rigid_bodies import Dynamics

if TYPE_CHECKING:
    from gearnet.exporting.shapes.solids import Solid

# With MuJoCo's default constraints, gears slip. These are as stiff as it allows at this step.
_TIME_STEP = "0.0001"
_STIFF = {"solref": "0.0002 1", "solimp": "0.9999 0.9999 0.001"}

_SHOWN_TOLERANCE = 0.02  # modules; the teeth are only looked at, and coarser ones load faster
_SEE_THROUGH = 0.5


def write(request: ExportRequest) -> Product:
    dynamics = Dynamics(request.train, request.case)
    made = None
    solids: dict[str, Solid] = {}
    why_plain = []
    try:
        made, solids = _solids(request)
    except GearnetError as error:
        cause = str(error).removeprefix(request.train.with_file_name(""))
        why_plain.append(f"The gears are shown as plain cylinders, because {cause}")
    bodies = Bodies(dynamics, made)
    notes = [*dynamics.notes(), *bodies.notes(), *why_plain]
    plain = [gear for gear in left_out(bodies.made) if gear.startswith("gear ")]
    if solids and plain:
        notes.append(f"Shown without teeth: {', '.join(plain)}.")

    root = Element("mujoco", model=printable(request.train.title))
    SubElement(root, "compiler", angle="radian", eulerseq="XYZ", inertiafromgeom="false")
    SubElement(root, "option", timestep=_TIME_STEP, gravity="0 0 0")
    defaults = SubElement(root, "default")
    SubElement(defaults, "geom", contype="0", conaffinity="0")
    SubElement(defaults, "equality", _STIFF)
    _Tree(root, bodies, solids)
    tendons = SubElement(root, "tendon")
    _add_constraints(root, tendons, dynamics, bodies)
    _add_motors(root, tendons, dynamics, bodies)
    _add_keyframe(root, dynamics, bodies)
    root[:] = [element for element in root if len(element) or element.attrib]
    indent(root)
    content = tostring(root, encoding="unicode") + "\n"
    return Product({request.stem: content.encode()}, bodies.summary(), notes)


def _solids(request: ExportRequest) -> tuple[PartList, dict[str, "Solid"]]:
    """The parts, and the solid of each by its name. Raises if they cannot be made."""
    require_libraries("manifold3d")
    from gearnet.exporting.shapes.solids import solids

    made, _ = makeable(request.train, request.case, request.settings, solid=True)
    return made, {solid.part.name: solid for solid in solids(made, _SHOWN_TOLERANCE)}


class _Tree:
    """Writes the bodies, with their joints, inertias and shapes."""

    def __init__(self, root: Element, bodies: Bodies, solids: dict[str, "Solid"]) -> None:
        self._bodies = bodies
        self._solids = solids
        self._body_names = UniqueNames(reserved=["world"])
        self._mesh_names = UniqueNames(identifier)
        world = SubElement(root, "worldbody")
        self._assets = SubElement(root, "asset")
        self._fill(world, bodies.frame)

    def _fill(self, element: Element, body: Body) -> None:
        self._add_geoms(element, body)
        for child in body.children:
            name = self._body_names.unique(child.name)
            inner = SubElement(element, "body", name=name, pos=numbers(child.position))
            if child.tilt is not None:
                inner.set("euler", numbers(child.roll_pitch_yaw))
            kind = "hinge" if child.slide is None else "slide"
            SubElement(inner, "joint", name=child.name, type=kind, axis=numbers(child.axis))
            inertia = {"mass": number(child.mass), "diaginertia": numbers(child.inertias)}
            SubElement(inner, "inertial", inertia, pos="0 0 0")
            self._fill(inner, child)

    def _add_geoms(self, element: Element, body: Body) -> None:
        rgb = self._bodies.colour(body.link)
        shapes = body.shapes
        if self._solids:
            shapes = [s for s in shapes if s.name in self._bodies.made.model.plan.left_out]
            for part, offset in body.parts:
                position = numbers((offset.real, offset.imag, 0.0), M_PER_MM)
                mesh = self._add_mesh(self._solids[part.name])
                SubElement(
                    element, "geom", type="mesh", mesh=mesh, pos=position, rgba=numbers((*rgb, 1))
                )
        for shape in shapes:
            geom = SubElement(element, "geom", pos=numbers(shape.centre, M_PER_MM))
            if shape.radius:
                kind, sizes = "cylinder", [shape.radius, shape.height / 2]
            else:
                kind, sizes = "box", [shape.box.real / 2, shape.box.imag / 2, shape.height / 2]
            geom.set("type", kind)
            geom.set("size", numbers(sizes, M_PER_MM))
            geom.set("rgba", numbers((*rgb, _SEE_THROUGH)))

    def _add_mesh(self, solid: "Solid") -> str:
        """The mesh is written into the model, so that this is a single file."""
        name = self._mesh_names.unique(solid.part.name)
        vertices = " ".join(f"{value:.6g}" for value in solid.vertices.ravel().tolist())
        faces = " ".join(map(str, solid.triangles.ravel().tolist()))
        scale = numbers([M_PER_MM] * 3)
        SubElement(self._assets, "mesh", name=name, scale=scale, vertex=vertices, face=faces)
        return name


def _add_tendon(tendons: Element, wanted_name: str, joints: dict[str, float]) -> str:
    name = UniqueNames(reserved=[tendon.attrib["name"] for tendon in tendons]).unique(wanted_name)
    tendon = SubElement(tendons, "fixed", name=name)
    for joint, factor in joints.items():
        SubElement(tendon, "joint", joint=joint, coef=number(factor))
    return name


def _add_constraints(root: Element, tendons: Element, dynamics: Dynamics, bodies: Bodies) -> None:
    equalities = SubElement(root, "equality")
    for equation in dynamics.equations():
        name = _add_tendon(tendons, equation.name, bodies.joint_factors(equation.factors))
        SubElement(equalities, "tendon", name=name, tendon1=name)
    for first, *others in bodies.copies.values():
        for body in others:
            name = f"copy {body.name}"
            SubElement(equalities, "joint", name=name, joint1=body.name, joint2=first.name)


def _add_motors(root: Element, tendons: Element, dynamics: Dynamics, bodies: Bodies) -> None:
    """A torque from outside acts on a link's whole speed, which may be a sum of joint speeds."""
    actuators = SubElement(root, "actuator")
    for link in dynamics.loads():
        name = bodies.copies[link][0].name
        joints = bodies.joint_factors({link: 1.0})
        if len(joints) == 1:
            SubElement(actuators, "motor", name=name, joint=name)
        else:
            tendon = _add_tendon(tendons, f"speed {name}", joints)
            SubElement(actuators, "motor", name=name, tendon=tendon)


def _add_keyframe(root: Element, dynamics: Dynamics, bodies: Bodies) -> None:
    """The keyframe `case` has the speeds and the loads that the case gives."""
    speeds = dynamics.start_speeds()
    joint_speeds = []
    for body in bodies.walk():
        form = bodies.joint_speed(body.link)
        joint_speeds.append(sum(sign * speeds[link] for link, sign in form.items()))
    key = SubElement(SubElement(root, "keyframe"), "key", name="case")
    if joint_speeds:
        key.set("qvel", numbers(joint_speeds))
    if dynamics.loads():
        key.set("ctrl", numbers(list(dynamics.loads().values())))
