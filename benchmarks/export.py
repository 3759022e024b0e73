"""The time of `gearnet export` as a whole command, and how true its flanks are.

The rival is the short script that a maker would write with the same libraries. It extrudes plain
involute teeth of the same counts, with no fillets, placing, phases, carrier or check, so it is a
floor. The flanks are measured in sections of the 3MF file, against the involute's own formula.
"""

import resource
import sys
import tempfile
from pathlib import Path

from timing import best, duration, python, table

import gearnet

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from cad import BACKLASH, flank_error, made, read_3mf, section

RUNS = 3
WIDTH = 10
HELIX = 30

SCRIPT = """
import sys, numpy as np, trimesh
from manifold3d import CrossSection, Manifold
path, module, helix, width, *counts = sys.argv[1:]
m, helix, width = float(module), np.radians(float(helix)), float(width)
meshes = []
for count in map(int, counts):
    z = abs(count)
    pressure = np.arctan(np.tan(np.radians(20)) / np.cos(helix))
    r = z * m / np.cos(helix) / 2
    radii = np.linspace(r - 1.25 * m, r + m, 12)
    at = np.arccos(np.minimum(r * np.cos(pressure) / radii, 1))
    half = np.pi / 2 / z + np.tan(pressure) - pressure - np.tan(at) + at
    tooth = np.concatenate([radii * np.exp(-1j * half), (radii * np.exp(1j * half))[::-1]])
    points = np.outer(np.exp(2j * np.pi * np.arange(z) / z), tooth).ravel()
    shape = CrossSection([np.column_stack([points.real, points.imag])])
    if count < 0:
        shape = CrossSection.circle(r + 5 * m, 200) - shape
    if helix:
        half = Manifold.extrude(shape, width / 2, 8, np.degrees(width / 2 * np.tan(helix) / r))
        solid = half + half.mirror((0, 0, 1))
    else:
        solid = Manifold.extrude(shape, width)
    mesh = solid.to_mesh()
    meshes.append(trimesh.Trimesh(mesh.vert_properties, mesh.tri_verts, process=False))
trimesh.util.concatenate(meshes).export(path)
"""


def processor_time(*arguments: str) -> float:
    """The least processor time in seconds that a new interpreter takes."""
    times = []
    for _ in range(RUNS):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        python(*arguments)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        times.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return min(times)


def worst_flank(train: gearnet.Train, path: Path) -> float:
    """In modules, over the lowest gear of each part, at heights that fall between its slices."""
    parts = gearnet.export(train, path).parts
    solids = read_3mf(path)
    errors = []
    for part in parts:
        if not part.gears:
            continue
        gear = train.gears[part.gears[0]]
        solid = solids[part.name]
        for fraction in (0.037, 0.21, 0.433, 0.61, 0.887):
            shape = section(solid, solid.bounds[0, 2] + fraction * WIDTH)
            sizes = gear.teeth, float(gear.module), float(gear.helix_angle), BACKLASH / 2
            errors.append(flank_error(shape, *sizes, gear.internal) / gear.module)
    return max(errors)


def row(title: str, train: gearnet.Train, helix: float, folder: Path) -> list[str]:
    source = folder / "train.toml"
    gearnet.save(train, source)
    cells = [title]
    for suffix in ("3mf", "stl", "dxf", "mjcf"):
        command = "-m", "gearnet", "export", str(source), "-o", str(folder / f"a.{suffix}")
        cells.append(duration(processor_time(*command)))
    counts = []
    for gear in train.gears.values():
        counts += [gear.signed_teeth] * train.mechanism.bearings.copies[gear.link]
    numbers = [float(train.gears["S"].module), helix, WIDTH, *counts]
    cells.append(duration(processor_time("-c", SCRIPT, str(folder / "b.stl"), *map(str, numbers))))
    return [*cells, f"{worst_flank(train, folder / 'a.3mf'):.4f}"]


def urdf_of_a_row(count: int, folder: Path) -> list[object]:
    def write() -> None:
        train = gearnet.build(
            module=1,
            links=[f"s{i}" for i in range(count)],
            gears={f"g{i}": {"link": f"s{i}", "teeth": 18 + i % 5} for i in range(count)},
            meshes={f"m{i}": [f"g{i - 1}", f"g{i}"] for i in range(1, count)},
            input="s0",
        )
        gearnet.export(train, folder / "row.urdf")

    time = best(write, RUNS)
    return [count, duration(time), duration(time / count)]


def main() -> None:
    simple = made("2kh", face_width=WIDTH, gears={"S": {"bore": 8}, "P": {"bore": 10}})
    wolfrom = made(
        "wolfrom",
        face_width=WIDTH,
        gears={"S": {"helix_angle": HELIX, "bore": 5}, "P2": {"helix_angle": HELIX, "bore": 8}},
        meshes={mesh: {"kind": "herringbone"} for mesh in ("S-P1", "P1-R1", "P2-R2")},
    )
    trains = [("2KH set, spur", simple, 0), ("Wolfrom drive, herringbone", wolfrom, HELIX)]
    headers = ["Train", "3MF", "STL", "DXF", "MJCF", "Plain script, STL", "Flank error, modules"]
    with tempfile.TemporaryDirectory() as folder:
        table(headers, (row(*each, Path(folder)) for each in trains))
        rows = (urdf_of_a_row(gears, Path(folder)) for gears in (100, 300, 900))
        table(["Gears in a row", "To URDF", "For each"], rows)


if __name__ == "__main__":
    main()
