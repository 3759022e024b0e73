"""The exported models, run in MuJoCo and in the Modelica simulator rumoca."""

import math
import random
from xml.etree import ElementTree

import mujoco
import numpy as np
import pytest
import rumoca
from cad import GRIPPER, made

import gearnet

RPM = math.tau / 60
CASES = [
    ("2kh", {}),
    ("wolfrom", {}),
    ("bi-planetary", {}),
    ("humpage", {}),
    ("worm-rack", {}),
    ("screw-axis", {}),
    ("twin-countershaft", {}),
    ("three-speed-hub", {}),
    ("sliding-mesh", {}),
    ("geared-neutral", {}),
    ("zf-8hp", {"case": "5"}),
    ("differential", {"input": "propshaft", "hold": "left", "speeds": {"propshaft": 50}}),
]
each_case = pytest.mark.parametrize(("name", "options"), CASES, ids=[name for name, _ in CASES])


def weighed(name):
    """An example with an inertia and a mass on each link."""
    rng = random.Random(name)
    train = gearnet.load(name)
    links = {}
    for link, part in train.links.items():
        inertia = None if part.slides else rng.uniform(1e-4, 5e-3)
        links[link] = {"inertia": inertia, "mass": rng.uniform(0.1, 1)}
    if name == "humpage":
        links["planet"]["mass"] = None  # it leans between suns of several sizes, at no known orbit
    gears = {k: {"module": 1} for k, gear in train.gears.items() if not (gear.module or gear.lead)}
    return train._with_parts(links=links, gears=gears)


def in_si(train, link, speed):
    return float(speed) * (RPM if train.turns(link) else 0.001)


def load_mjcf(train, tmp_path, **options):
    gearnet.export(train, tmp_path / "a.mjcf", **options)
    model = mujoco.MjModel.from_xml_string((tmp_path / "a.mjcf").read_text("utf-8"))
    return model, mujoco.MjData(model)


def link_speed(train, data, link):
    """A parallel planet's joint gives its spin on its carrier, and `solve` its whole speed."""
    speed = data.joint(link).qvel[0]
    carrier = train.mechanism.axis_carriers[link]
    if train.turns(carrier) and link not in train.mechanism.directions.tilted:
        speed += link_speed(train, data, carrier)
    return speed


@each_case
def test_mujoco_accelerates_from_rest_as_solve_predicts(name, options, tmp_path):
    train = weighed(name)
    solution = gearnet.solve(train, **options)
    driving = solution.case.input
    model, data = load_mjcf(train, tmp_path, **options)
    assert model.njnt == sum(train.mechanism.bearings.copies.values()) - 1
    data.actuator(driving).ctrl = 20 * solution.reflected_inertia
    mujoco.mj_step(model, data, 500)
    assert data.joint(driving).qvel[0] == pytest.approx(20 * data.time, rel=1e-4)
    scale = 20 * data.time / in_si(train, driving, solution.speeds[driving])
    for link, speed in solution.speeds.items():
        expected = scale * in_si(train, link, speed)
        assert link_speed(train, data, link) == pytest.approx(expected, rel=1e-4, abs=1e-7)


@each_case
def test_modelica_starts_at_the_speeds_of_solve_and_accelerates(name, options, tmp_path):
    train = weighed(name)
    solution = gearnet.solve(train, **options)
    driving = solution.case.input
    torque = math.copysign(3 * solution.reflected_inertia, solution.speeds[driving])
    torques = dict.fromkeys(solution.case.torques, 0) | {driving: torque}
    options = {**options, "case": solution.case.name, "torques": torques}
    result = gearnet.export(train, tmp_path / "a.mo", **options)
    run = rumoca.Session().load(tmp_path / "a.mo").simulate(1.0)
    start = in_si(train, driving, solution.speeds[driving])
    for part in result.parts:
        speed = in_si(train, part.link, solution.speeds[part.link])
        expected = [speed, speed * (1 + 3 / abs(start))]
        assert [run[part.name][0], run[part.name][-1]] == pytest.approx(expected, abs=1e-6)


def test_a_differential_keeps_both_speeds_of_its_keyframe(tmp_path):
    model, data = load_mjcf(weighed("differential"), tmp_path)
    mujoco.mj_resetDataKeyframe(model, data, model.key("case").id)
    mujoco.mj_step(model, data, 1000)
    angles = [data.joint(name).qpos[0] / data.time / RPM for name in ("left", "right", "cage")]
    assert angles == pytest.approx([90, 110, 100], rel=1e-4)
    assert abs(data.joint("spider_2").qvel[0]) == pytest.approx(16 * RPM, rel=1e-4)
    assert data.joint("spider").xaxis @ data.joint("cage").xaxis == pytest.approx(0, abs=1e-9)


def test_links_without_inertia_change_nothing(tmp_path):
    """With 0.02 kg·m² on the output alone, the input of a 69:1 drive feels 0.02/69²."""
    train = gearnet.load("wolfrom")._with_parts(links={"output": {"inertia": 0.02}})
    model, data = load_mjcf(train, tmp_path)
    data.actuator("sun").ctrl = 100 * 0.02 / 69**2
    mujoco.mj_step(model, data, 1000)
    assert data.joint("sun").qvel[0] == pytest.approx(10, rel=3e-4)


@pytest.mark.parametrize("source", ["2kh", GRIPPER], ids=["2kh", "racks"])
def test_mujoco_shows_teeth_that_stay_in_mesh(source, tmp_path):
    from manifold3d import Manifold, Mesh64

    train = made(source)
    model, data = load_mjcf(train, tmp_path)
    assert model.ngeom == model.nmesh > 2
    data.ctrl[0] = 0.3
    mujoco.mj_step(model, data, 300)
    mujoco.mj_forward(model, data)
    assert data.qpos[0] > 0.3
    solids = []
    for geom in range(model.ngeom):
        mesh = model.mesh(model.geom_dataid[geom])
        vertices = model.mesh_vert[mesh.vertadr[0] :][: mesh.vertnum[0]]
        faces = model.mesh_face[mesh.faceadr[0] :][: mesh.facenum[0]]
        placed = vertices @ data.geom_xmat[geom].reshape(3, 3).T + data.geom_xpos[geom]
        solids.append(Manifold(Mesh64(1000 * placed, faces.astype(np.uint64))))
    for other in solids[1:]:
        assert (solids[0] ^ other).volume() < 1e-6
    assert min(solids[0].min_gap(other, 1) for other in solids[1:]) < 0.1


@each_case
def test_urdf_joints_mimic_the_input(name, options, tmp_path):
    train = weighed(name)
    solution = gearnet.solve(train, **options)
    driving = solution.case.input
    gearnet.export(train, tmp_path / "a.urdf", **options)
    assert mujoco.MjModel.from_xml_path(str(tmp_path / "a.urdf")).njnt > 1
    joints = {j.get("name"): j for j in ElementTree.parse(tmp_path / "a.urdf").findall("joint")}

    joint_of = {joint.find("child").get("link"): name for name, joint in joints.items()}

    def speed(link):
        joint = joints[link]
        own = 0 if joint.get("type") == "fixed" else 1
        if (mimic := joint.find("mimic")) is not None:
            assert mimic.get("joint") == driving
            own = float(mimic.get("multiplier"))
        parent = joint.find("parent").get("link")
        is_parallel = joint.find("origin").get("rpy") == "0 0 0"
        return own + (speed(joint_of[parent]) if parent != "frame" and is_parallel else 0)

    unit = in_si(train, driving, solution.speeds[driving])
    for link, expected in solution.speeds.items():
        assert speed(link) == pytest.approx(in_si(train, link, expected) / unit, abs=1e-12)


def test_urdf_keeps_the_rules_of_gazebo(tmp_path):
    """In SDFormat, links and joints share their names, `world` is reserved, and links have mass."""
    train = made("2kh", links={"sun_link": {}})
    result = gearnet.export(train, tmp_path / "world.urdf")
    robot = ElementTree.parse(tmp_path / "world.urdf").getroot()
    links = [link.get("name") for link in robot.findall("link")]
    joints = [joint.get("name") for joint in robot.findall("joint")]
    assert (
        set(joints)
        == {part.name for part in result.parts}
        == {*train.links, "planet_2", "planet_3"}
    )
    assert len({*links, *joints}) == 2 * len(joints) + 1
    assert "world" not in [robot.get("name"), *links, *joints]
    masses = [float(mass.get("value")) for mass in robot.findall("link/inertial/mass")]
    assert len(masses) == len(links) and min(masses) > 1e-6
    assert any("mass of planet is raised" in note for note in result.notes)
    assert robot.find("joint[@name='ring']").get("type") == "fixed"
    assert robot.findtext("gazebo[@reference='ring']/preserveFixedJoint") == "true"


@pytest.mark.parametrize(
    ("stem", "name"),
    [("axle", "axle"), ("_a__b", "_a__b"), ("2kh", "n2kh"), ("a-b", "a_b"), ("model", "model_2")],
)
def test_a_modelica_class_has_the_name_of_its_file_or_a_note_gives_it(stem, name, tmp_path):
    result = gearnet.export("2kh", tmp_path / f"{stem}.mo")
    assert result.files[0].read_text("utf-8").startswith(f"model {name} ")
    assert any(f"call the file {name}.mo" in note for note in result.notes) == (name != stem)


def test_urdf_refuses_a_differential_and_names_mujoco(cli, tmp_path):
    run = cli("export differential -o axle.urdf")
    assert (run.code, list(tmp_path.iterdir())) == (1, [])
    assert "mimic only one" in run.err and "MuJoCo" in run.err


def test_what_a_model_cannot_hold_is_said(tmp_path):
    notes = " ".join(gearnet.export("three-speed-hub", tmp_path / "a.mo").notes)
    assert "is locked in this case" in notes and "No inertia is given" in notes
    assert "no losses" in " ".join(gearnet.export("worm-rack", tmp_path / "a.mo").notes)
