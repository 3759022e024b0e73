"""DXF, read back with ezdxf and measured with shapely."""

import math
from itertools import combinations

import ezdxf
import pytest
import shapely
from cad import BACKLASH, GRIPPER, flank_gap, made, measure, pair

import gearnet


def read(path):
    """The material on each layer, as a list of pieces."""
    drawing = ezdxf.readfile(path)
    auditor = drawing.audit()
    assert not auditor.errors and not auditor.fixes
    assert drawing.units == ezdxf.units.MM
    outlines = {}
    for entity in drawing.modelspace():
        assert entity.dxf.layer in drawing.layers
        if entity.dxftype() == "CIRCLE":
            centre = shapely.Point(entity.dxf.center.vec2)
            outline = centre.buffer(entity.dxf.radius, quad_segs=200).exterior
        else:
            assert entity.closed
            outline = shapely.LinearRing(entity.get_points("xy"))
        assert outline.is_simple
        outlines.setdefault(entity.dxf.layer, []).append(outline)
    layers = {}
    for layer, rings in outlines.items():
        layers[layer] = list(shapely.get_parts(shapely.build_area(shapely.multilinestrings(rings))))
    return layers


def cut(train, tmp_path, **options):
    gearnet.export(train, tmp_path / "a.dxf", **options)
    return read(tmp_path / "a.dxf")


def test_assembled_with_a_layer_for_each_gear(tmp_path):
    layers = cut(made("2kh", gears={"S": {"bore": 8}}), tmp_path)
    assert {name: len(pieces) for name, pieces in layers.items()} == {
        "S": 1,
        "P": 3,
        "R": 1,
        "carrier": 1,
    }
    (sun,), (ring,), (plate,) = layers["S"], layers["R"], layers["carrier"]
    assert measure(sun) == (24, pytest.approx(52))
    assert measure(ring, internal=True) == (102, pytest.approx(200))
    assert shapely.Polygon(sun.interiors[0]).area == pytest.approx(math.pi * 16, rel=1e-4)
    assert len(plate.interiors) == 4  # for three pins and the sun's shaft
    for planet in layers["P"]:
        gaps = [flank_gap(planet, sun), flank_gap(planet, ring)]
        assert gaps == pytest.approx([BACKLASH / 2 * math.cos(math.radians(20))] * 2, abs=0.008)


def test_side_by_side_nothing_overlaps(tmp_path):
    layers = cut(made("two-stage"), tmp_path, side_by_side=True)
    pieces = [piece for pieces in layers.values() for piece in pieces]
    assert len(pieces) == 2 + 7 + 2 + 2
    assert min(a.envelope.distance(b.envelope) for a, b in combinations(pieces, 2)) > 1.9


@pytest.mark.parametrize("table", [pair(30, -60, bore=5), GRIPPER], ids=["ring", "rack"])
def test_a_kerf_moves_each_cut_out_of_the_material(table, tmp_path):
    true = cut(made(table), tmp_path)
    for layer, (piece,) in cut(made(table), tmp_path, kerf=0.2).items():
        assert piece.contains(true[layer][0])
        difference = piece.symmetric_difference(true[layer][0].buffer(0.1))
        assert difference.area < 0.002 * piece.length


def test_a_kerf_that_would_spoil_the_teeth_is_refused(tmp_path):
    with pytest.raises(gearnet.InputError, match=r"too wide for the gaps .* of A"):
        gearnet.export(made(pair()), tmp_path / "a.dxf", kerf=1.2)
    with pytest.raises(gearnet.InputError, match="wider than the hole"):
        gearnet.export(made(pair(bore=0.1)), tmp_path / "a.dxf", kerf=0.2)
    assert not list(tmp_path.iterdir())


def test_no_face_width_is_needed_and_helical_sections_are_named(tmp_path):
    train = gearnet.build(**pair(kind="helical", helix_angle=15), module=1)
    notes = gearnet.export(train, tmp_path / "a.dxf").notes
    assert any("A and B are sections across their axes" in note for note in notes)


@pytest.mark.parametrize("side_by_side", [False, True])
@pytest.mark.parametrize("source", ["2kh", GRIPPER], ids=["2kh", "racks"])
def test_the_extents_are_the_box_round_the_outlines(source, side_by_side, tmp_path):
    layers = cut(made(source), tmp_path, side_by_side=side_by_side)
    box = shapely.total_bounds([piece for pieces in layers.values() for piece in pieces])
    header = ezdxf.readfile(tmp_path / "a.dxf").header
    assert [*header["$EXTMIN"][:2], *header["$EXTMAX"][:2]] == pytest.approx(box, abs=1e-6)
