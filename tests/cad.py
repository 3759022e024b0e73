"""Trains to make, and readers of exported solids that share no code with the writers."""

import json
import math

import lib3mf
import numpy as np
import shapely
import trimesh

import gearnet

BACKLASH = 0.1


def made(source, gears=None, meshes=None, links=None, **top):
    """A bundled example or a table, with a face width, a backlash and any further keys."""
    table = source
    if isinstance(source, str):
        table = json.loads(gearnet.dumps(gearnet.load(source), "json"))
    table = {"module": 1, "face_width": 6, "backlash": BACKLASH, **table, **top}
    for section, changes in {"gears": gears, "meshes": meshes, "links": links}.items():
        table[section] = dict(table[section])
        for name, keys in (changes or {}).items():
            entry = table[section].get(name, {})
            entry = {"gears": entry} if isinstance(entry, list) else entry
            table[section][name] = entry | keys
    return gearnet.build(**table)


def pair(first=20, second=31, kind="spur", **keys):
    """Two gears on fixed shafts. `keys` go to the first."""
    return {
        "input": "a",
        "output": "b",
        "links": {"a": {}, "b": {}},
        "gears": {"A": {"link": "a", "teeth": first, **keys}, "B": {"link": "b", "teeth": second}},
        "meshes": {"m": {"gears": ["A", "B"], "kind": kind}},
    }


GRIPPER = {
    "input": "pinion",
    "output": "left",
    "links": {"pinion": {}, "left": {"slides": True}, "right": {"slides": True}},
    "gears": {"P": {"link": "pinion", "teeth": 21}, "L": {"link": "left"}, "R": {"link": "right"}},
    "meshes": {
        "P-L": {"gears": ["P", "L"], "kind": "rack"},
        "P-R": {"gears": ["P", "R"], "kind": "rack"},
    },
}


def open_3mf(path):
    """The model, read by the format's own library in strict mode."""
    model = lib3mf.get_wrapper().CreateModel()
    reader = model.QueryReader("3mf")
    reader.SetStrictModeActive(True)
    reader.ReadFromFile(str(path))
    assert model.GetUnit() == lib3mf.ModelUnit.MilliMeter
    return model


def read_3mf(path):
    """Each mesh by its name, in its own coordinates, before the build moves it onto the bed."""
    model = open_3mf(path)
    solids = {}
    meshes = model.GetMeshObjects()
    while meshes.MoveNext():
        mesh = meshes.GetCurrentMeshObject()
        assert mesh.IsManifoldAndOriented()
        assert mesh.GetName() not in solids
        vertices = [vertex.Coordinates[:] for vertex in mesh.GetVertices()]
        faces = [triangle.Indices[:] for triangle in mesh.GetTriangleIndices()]
        solids[mesh.GetName()] = trimesh.Trimesh(vertices, faces)
    return solids


def section(solid, height):
    """The material of a solid at one height, as a shapely geometry."""
    segments = trimesh.intersections.mesh_plane(solid, (0, 0, 1), (0, 0, height))
    if not len(segments):
        return shapely.Polygon()
    lines = shapely.multilinestrings(segments[:, :, :2].round(7))
    return shapely.build_area(shapely.line_merge(lines))


def toothed_edge(shape, internal):
    """The points of a gear's toothed outline as complex numbers, and the gear's centre."""
    ring = shape.interiors[0] if internal else shape.exterior
    centre = shapely.Polygon(ring).centroid
    return np.array(ring.coords)[:-1] @ [1, 1j], complex(centre.x, centre.y)


def measure(shape, internal=False):
    """A gear's number of teeth and its tip diameter."""
    points, centre = toothed_edge(shape, internal)
    radii = np.abs(points - centre)
    outside = radii > (radii.min() + radii.max()) / 2
    teeth = np.count_nonzero(outside & ~np.roll(outside, 1))
    return teeth, 2 * (radii.min() if internal else radii.max())


def flank_error(shape, teeth, module, helix=0.0, thinning=0.0, internal=False):
    """The greatest distance in mm of an unshifted 20° gear's working flanks from true involutes.

    It is measured at the ends and the middles of the sides, along the normal of the involute.
    """
    points, centre = toothed_edge(shape, internal)
    points = np.concatenate([points, (points + np.roll(points, 1)) / 2]) - centre
    pressure = math.atan(math.tan(math.radians(20)) / math.cos(math.radians(helix)))
    radius = teeth * module / math.cos(math.radians(helix)) / 2
    base = radius * math.cos(pressure)
    points = points[np.abs(np.abs(points) - radius - 0.2 * module) < 0.65 * module]

    at_point = np.arccos(base / np.abs(points))
    half = math.pi / 2 / teeth + (thinning if internal else -thinning) / 2 / radius
    true = half + (math.tan(pressure) - pressure) - (np.tan(at_point) - at_point)

    def error(phase):
        """With the middle of a tooth, or of a ring's gap, at this angle."""
        angles = np.abs(np.angle(np.exp(1j * teeth * (np.angle(points) - phase)))) / teeth
        return float(np.abs(angles - true).max() * base)

    phase, step = 0.0, math.tau / teeth / 20
    for _ in range(4):
        phase = min(phase + step * np.arange(-10, 11), key=error)
        step /= 10
    return error(phase)


def flank_gap(gear, mate):
    """The distance from a mate to the flanks of an external gear, without its fillets."""
    points, centre = toothed_edge(gear, internal=False)
    radii = np.abs(points - centre)
    fillets = shapely.Point(centre.real, centre.imag).buffer(radii.min() + 0.35 * np.ptp(radii), 90)
    return gear.exterior.difference(fillets).distance(mate)
