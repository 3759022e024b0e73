"""URDF. It has no constraints, except that a joint may mimic one other joint.

Gazebo's parser, sdformat, asks more than URDF does. No link may have the name of a joint. A link
with no mass is dropped, with all that it carries, and so is one on a fixed joint, which is merged
into its parent unless the file says otherwise.
"""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from gearnet.errors import TrainError, listed
from gearnet.exporting.product import ExportRequest, Product
from gearnet.exporting.simulators.bodies import M_PER_MM, Bodies, Body, numbers
from gearnet.files.spelling import UniqueNames, identifier, number
from gearnet.mechanics.inertia import speed_in_si
from gearnet.mechanics.rigid_bodies import Dynamics

_UNLIMITED = {"lower": "-1000", "upper": "1000", "effort": "1e9", "velocity": "1e9"}
"""A prismatic joint must state its limits, and a train gives none."""

_RESERVED = ("world",)
_LEAST_MASS = 2e-6  # kg; older releases of sdformat take 1e-6 or less for no mass
_FRAME_MASS = 1.0  # kg; it is nominal, since the frame does not move
_FRAME_INERTIA = 0.01  # kg·m²
_SEE_THROUGH = 0.5


class _Mimic(NamedTuple):
    """A joint moves `multiplier` times as far as the joint of the link `leader`."""

    leader: str
    multiplier: float


def write(request: ExportRequest) -> Product:
    dynamics = Dynamics(request.train, request.case)
    bodies = Bodies(dynamics)
    mimics = _mimics(dynamics, bodies)
    # Names in ROS must also serve as frames and topics, so they are plain identifiers.
    names = UniqueNames(identifier, _RESERVED)
    ordered = sorted([bodies.frame, *bodies.walk()], key=lambda body: body.copy > 0)
    name_of = {body.name: names.unique(body.name) for body in ordered}
    # The joints have the train's own names. The frame has no joint, so its link keeps its name.
    link_of = {body.name: names.unique(f"{name_of[body.name]}_link") for body in bodies.walk()}
    link_of[bodies.frame.name] = name_of[bodies.frame.name]

    root = Element("robot", name=UniqueNames(identifier, _RESERVED).unique(request.stem))
    frame = replace(bodies.frame, mass=_FRAME_MASS, inertia=_FRAME_INERTIA)
    for body in (frame, *bodies.walk()):
        _add_link(root, bodies, body, link_of[body.name])
    for parent in (bodies.frame, *bodies.walk()):
        for body in parent.children:
            name = name_of[body.name]
            joint = _add_joint(root, body, name, link_of[parent.name], link_of[body.name])
            mimic = mimics.get(body.link)
            if mimic is None:
                joint.set("type", "fixed")
                for_gazebo = SubElement(root, "gazebo", reference=name)
                SubElement(for_gazebo, "preserveFixedJoint").text = "true"
            elif bodies.copies[mimic.leader][0] is not body:
                leader = name_of[bodies.copies[mimic.leader][0].name]
                SubElement(joint, "mimic", joint=leader, multiplier=number(mimic.multiplier))
    indent(root)
    content = f'<?xml version="1.0"?>\n{tostring(root, encoding="unicode")}\n'

    notes = [*dynamics.notes(), *bodies.notes()]
    too_light = dict.fromkeys(body.link for body in bodies.walk() if body.mass < _LEAST_MASS)
    if too_light:
        notes.append(
            f"The mass of {listed(too_light)} is raised to {_LEAST_MASS * 1e6:g} mg, because "
            "Gazebo may drop a lighter link."
        )
    notes.append(
        "URDF holds no speeds or torques, and shows the gears as plain cylinders. Some simulators "
        "ignore `mimic`, or pass no torque through it; a .mjcf file for MuJoCo has the full model."
    )
    parts = [replace(part, name=name_of[part.name]) for part in bodies.summary()]
    return Product({request.stem: content.encode()}, parts, notes)


def _mimics(dynamics: Dynamics, bodies: Bodies) -> dict[str, _Mimic]:
    """For each link whose joint moves, the one that it follows. A leader follows itself.

    Joints whose speeds keep one proportion in all the modes can follow one leader. If there are
    more such families than freedoms, some joint depends on two others.
    """
    train = dynamics.train
    leaders: dict[tuple[Fraction, ...], tuple[str, float]] = {}
    mimics = {}
    for link in dict.fromkeys([*dynamics.modes, *train.links]):
        form = bodies.joint_speed(link)
        speeds = []
        for mode in dynamics.modes.values():
            speeds.append(Fraction(sum(sign * mode.get(k, 0) for k, sign in form.items())))
        size = next((speed for speed in speeds if speed), None)
        if size is not None:
            rate = float(size) * speed_in_si(train, link)
            leader, leaders_rate = leaders.setdefault(tuple(s / size for s in speeds), (link, rate))
            mimics[link] = _Mimic(leader, rate / leaders_rate)
    if len(leaders) > len(dynamics.modes):
        link = list(leaders.values())[len(dynamics.modes)][0]
        form = bodies.joint_speed(link)
        sources = [free for free, mode in dynamics.modes.items() if mode.keys() & form.keys()]
        message = (
            f"URDF cannot hold this case: {link} depends on {listed(sources)} together, as in a "
            "differential, and a URDF joint can mimic only one other. Write a .mjcf file for "
            "MuJoCo, or hold a link or engage a clutch so that one freedom is left."
        )
        raise TrainError(train.with_file_name(message), [f"link {link}"])
    return mimics


def _add_link(root: Element, bodies: Bodies, body: Body, name: str) -> None:
    link = SubElement(root, "link", name=name)
    inertial = SubElement(link, "inertial")
    SubElement(inertial, "mass", value=number(max(body.mass, _LEAST_MASS)))
    ixx, iyy, izz = map(number, body.inertias)
    SubElement(inertial, "inertia", ixx=ixx, ixy="0", ixz="0", iyy=iyy, iyz="0", izz=izz)
    for shape in body.shapes:
        visual = SubElement(link, "visual")
        SubElement(visual, "origin", xyz=numbers(shape.centre, M_PER_MM))
        geometry = SubElement(visual, "geometry")
        if shape.radius:
            radius, length = number(shape.radius * M_PER_MM), number(shape.height * M_PER_MM)
            SubElement(geometry, "cylinder", radius=radius, length=length)
        else:
            sides = shape.box.real, shape.box.imag, shape.height
            SubElement(geometry, "box", size=numbers(sides, M_PER_MM))
        material = SubElement(visual, "material", name=name)
        SubElement(material, "color", rgba=numbers((*bodies.colour(body.link), _SEE_THROUGH)))


def _add_joint(root: Element, body: Body, name: str, parent: str, child: str) -> Element:
    kind = "continuous" if body.slide is None else "prismatic"
    joint = SubElement(root, "joint", name=name, type=kind)
    SubElement(joint, "parent", link=parent)
    SubElement(joint, "child", link=child)
    SubElement(joint, "origin", xyz=numbers(body.position), rpy=numbers(body.roll_pitch_yaw))
    SubElement(joint, "axis", xyz=numbers(body.axis))
    if body.slide is not None:
        SubElement(joint, "limit", _UNLIMITED)
    return joint
