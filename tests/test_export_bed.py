"""Where a slicer finds the parts of a 3MF file. It prints the items of the file's build."""

from itertools import combinations

import numpy as np
import pytest
import shapely
from cad import GRIPPER, made, open_3mf, read_3mf, section

import gearnet


def build_items(path):
    """For each item, its solids by name, moved as the core specification of 3MF says."""
    model, solids = open_3mf(path), read_3mf(path)

    def placed(holder):
        resource = holder.GetObjectResource()
        if resource.IsMeshObject():
            found = {resource.GetName(): solids[resource.GetName()].copy()}
        else:
            group = model.GetComponentsObjectByID(resource.GetResourceID())
            found = {}
            for index in range(group.GetComponentCount()):
                found |= placed(group.GetComponent(index))
        is_item = hasattr(holder, "GetObjectTransform")
        transform = holder.GetObjectTransform() if is_item else holder.GetTransform()
        rows = np.array([row[:] for row in transform.Fields])
        for solid in found.values():
            solid.vertices = solid.vertices @ rows[:3] + rows[3]
        return found

    items = model.GetBuildItems()
    found = []
    while items.MoveNext():
        found.append(placed(items.GetCurrent()))
    return found


def test_the_assembly_is_one_item_that_stands_on_the_bed(tmp_path):
    result = gearnet.export(made("wolfrom"), tmp_path / "a.3mf")
    (solids,) = build_items(tmp_path / "a.3mf")
    assert list(solids) == [part.name for part in result.parts]
    x, y, z = np.min([solid.bounds[0] for solid in solids.values()], axis=0)
    assert x > 0 and y > 0 and z == 0
    lower, upper = solids["frame R1"], solids["output"]
    assert upper.bounds[0, 2] >= lower.bounds[1, 2]
    assert upper.center_mass[:2] == pytest.approx(lower.center_mass[:2], abs=1e-3)


@pytest.mark.parametrize("source", ["wolfrom", "two-stage", GRIPPER], ids=lambda s: str(s)[:9])
def test_separate_parts_lie_apart_on_their_larger_faces(source, tmp_path):
    gearnet.export(made(source), tmp_path / "whole.3mf")
    assembled = read_3mf(tmp_path / "whole.3mf")
    result = gearnet.export(made(source), tmp_path / "a.3mf", separate=True)
    items = build_items(tmp_path / "a.3mf")
    assert [list(item) for item in items] == [[name] for name in assembled]
    boxes = []
    for item in items:
        ((name, solid),) = item.items()
        (left, front, bottom), (right, back, top) = solid.bounds
        assert left > 0 and front > 0 and bottom == 0
        assert solid.volume == pytest.approx(assembled[name].volume, rel=1e-5)
        assert section(solid, 0.01).area > 0.99 * section(solid, top - 0.01).area
        boxes.append(shapely.box(left, front, right, back))
    assert min(first.distance(second) for first, second in combinations(boxes, 2)) > 5
    width, depth = np.ceil(np.round(shapely.total_bounds(boxes)[2:], 3) + 10)
    assert f"a bed of {width:g} × {depth:g} mm" in result.notes[-1]
