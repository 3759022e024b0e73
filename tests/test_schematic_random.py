"""The schematics of seeded random gearboxes, judged on their lines."""

import pytest
from drawn import crossings, faults, ink, sheet_of, strokes
from schemes import gearbox, random_layshaft_box, random_scheme, random_star_scheme

from gearnet.layout.nesting import can_nest, judge_nesting
from gearnet.train.options import usual_case


@pytest.mark.parametrize("first_seed", range(0, 200, 25))
def test_a_gearbox_has_no_crossing_exactly_when_it_can_be_nested(first_seed):
    verdicts = set()
    for seed in range(first_seed, first_seed + 25):
        train = gearbox(*random_scheme(seed))
        sheet = sheet_of(train)
        nests = judge_nesting(train, usual_case(train)).nests
        assert (crossings(sheet) == []) == nests, seed
        assert (strokes(sheet, part="hop") == []) == nests, seed
        if seed % 5 == 0:
            assert faults(train, sheet) == {}, seed
        verdicts.add(nests)
    assert verdicts == {True, False}


def test_a_gearbox_with_a_fixed_carrier_and_a_side_output_is_drawn_with_no_crossing():
    drawn = 0
    for seed in range(300):
        sets, elements = random_star_scheme(seed)
        if can_nest(sets, elements, "side") and not can_nest(sets, elements, "coaxial"):
            assert crossings(sheet_of(gearbox(sets, elements))) == [], seed
            drawn += 1
    assert drawn > 10


@pytest.mark.parametrize("seed", range(30))
def test_a_layshaft_box_is_a_developed_section(seed):
    train = random_layshaft_box(seed)
    sheet = sheet_of(train)
    assert faults(train, sheet) == {}
    assert crossings(sheet) == []
    for link in train.links:
        (axis,) = strokes(sheet, axis=train.mechanism.axes.of_link[link])
        start, end = axis.points
        own = [s for s in strokes(sheet, link=link) if s.tags.get("part") != "arrow"]
        heights = [point.imag for shape in own for point in shape.points]
        assert start.imag == end.imag == pytest.approx((min(heights) + max(heights)) / 2), link
    for gear in train.gears:
        teeth = strokes(sheet, gear=gear, part="teeth")
        left, _, right, _ = ink(sheet, gear=gear, part="teeth").bounds
        assert len(teeth) == 2 and right - left < 15, gear  # one wheel, on both sides of its axis
