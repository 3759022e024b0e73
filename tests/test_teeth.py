"""The rules on teeth, against outlines that are cut and rolled with shapely."""

import cmath
import os
import random
from math import cos, pi, radians, sin, tan

import numpy as np
import pytest
import shapely
from pytest import approx
from shapely import affinity

import gearnet
from gearnet.gears.cylindrical.outline import rack_outline
from gearnet.machine.resolved import machine_of

SEEDS = int(os.environ.get("GEARNET_SEEDS", 14))
FINE = 1e-4  # the chord tolerance, in modules
FINEST = 1e-6  # a slight undercut leaves the involute by very little


def pair(first, second, mesh=None, **more):
    return gearnet.build(
        **{"module": 1, **more},
        links=["a", "b"],
        gears={"A": {"link": "a", **first}, "B": {"link": "b", **second}},
        meshes={"m": {"gears": ["A", "B"], **(mesh or {})}},
        input="a",
        output="b",
    )


def polygon(points):
    return shapely.Polygon([(point.real, point.imag) for point in points])


def statuses(verdict):
    return {(each.check.rule, each.check.subject): each.check for each in verdict._judged}


class Rolling:
    """Two outlines without backlash, with A at the origin and the pitch point on the real axis."""

    def __init__(self, train, distance, tolerance=FINE):
        (geometry,) = machine_of(train).stages
        self.internal = train.gears["B"].internal
        self.teeth = train.gears["A"].teeth, train.gears["B"].teeth
        self.centre = -distance if self.internal else distance
        phase = 0 if self.internal else pi + pi / self.teeth[1]
        self.first = np.array(geometry.outline("A", 0, 0, tolerance))
        self.second = np.array(geometry.outline("B", phase, 0, tolerance))
        self.shapes = polygon(self.first), polygon(self.second)
        self.tolerance = tolerance
        shapely.prepare(self.shapes)
        self.rate = self.teeth[0] / self.teeth[1] * (1 if self.internal else -1)

    def seen_from_first(self, points, turn):
        return points * np.exp(-1j * turn)

    def seen_from_second(self, points, turn):
        return (points - self.centre) * np.exp(-1j * turn * self.rate)

    def deepest_collision(self):
        """How far any corner of one outline gets into the other's metal during one pitch."""
        turns = np.linspace(0, 2 * pi / self.teeth[0], 60, endpoint=False)[:, None]
        first = self.seen_from_second(tips(self.first, max) * np.exp(1j * turns), turns)
        second = tips(self.second, min if self.internal else max)
        second = self.seen_from_first(self.centre + second * np.exp(1j * turns * self.rate), turns)
        return max(depth(self.shapes[0], second), depth(self.shapes[1], first, self.internal))

    def overlap(self, turn):
        """The metal that both gears claim, less a skin of 0.0125 module."""
        first = affinity.rotate(self.shapes[0], turn, (0, 0), use_radians=True)
        second = affinity.rotate(self.shapes[1], turn * self.rate, (0, 0), use_radians=True)
        second = affinity.translate(second, self.centre)
        both = first.difference(second) if self.internal else first.intersection(second)
        return both.buffer(-0.0125).area

    def contact_ratio(self, base_radius, working_angle):
        """For how many base pitches one pair of flanks touches on the line of action."""
        tangent_point = cmath.rect(base_radius, -working_angle)
        along = 1j * cmath.rect(1, -working_angle)
        at_pitch_point = tangent_point + along * base_radius * tan(working_angle)
        # The first flank above the real axis touches at the pitch point when it is turned to it.
        radius = abs(self.first).max() - 0.01
        circle = shapely.Point(0, 0).buffer(radius, 2000).exterior
        crossings = shapely.get_coordinates(circle.intersection(self.shapes[0].exterior))
        at_tip = min(np.angle(crossings[:, 0] + 1j * crossings[:, 1]) % (2 * pi))
        flank = at_tip + involute(np.arccos(base_radius / radius)) - involute(working_angle)
        base_pitch = 2 * pi * base_radius / self.teeth[0]
        step = 0.004
        reach = (abs(self.first).max() ** 2 - base_radius**2) ** 0.5
        paths = np.arange(-1, reach + 1, step * base_pitch) - base_radius * tan(working_angle)
        points = at_pitch_point + along * paths
        turns = paths / base_radius - flank
        touching = near(self.shapes[0], self.seen_from_first(points, turns), self.tolerance)
        touching &= near(self.shapes[1], self.seen_from_second(points, turns), self.tolerance)
        return touching.sum() * step


def involute(angle):
    return tan(angle) - angle


def tips(points, outermost):
    return points[abs(abs(points) - outermost(abs(points))) < 1e-9]


def near(shape, points, tolerance):
    edge = shape.exterior
    shapely.prepare(edge)
    return shapely.dwithin(edge, shapely.points(points.real, points.imag), 2 * tolerance)


def depth(shape, points, hollow=False):
    points = points.ravel()
    points = points[shapely.contains_xy(shape, points.real, points.imag) != hollow]
    distances = shapely.distance(shape.exterior, shapely.points(points.real, points.imag))
    return distances.max(initial=0)


def random_pair(seed):
    rng = random.Random(seed)
    teeth = rng.choice([rng.randint(8, 20), rng.randint(17, 45)])
    first = {"teeth": teeth, "shift": rng.choice([0, round(rng.uniform(-0.6, 0.8), 2)])}
    second = {"shift": rng.choice([0, round(rng.uniform(-0.6, 0.6), 2)])}
    second["teeth"] = -(teeth + rng.randint(4, 50)) if seed % 2 else rng.randint(8, 50)
    first["helix_angle"] = rng.choice([0, 0, 25])
    angle = rng.choice([14.5, 20, 20, 25])
    return pair(first, second, pressure_angle=angle, shorten_tips=rng.random() < 0.3)


@pytest.mark.parametrize("seed", range(SEEDS))
def test_rolled_outlines_agree_with_check(seed):
    train = random_pair(seed)
    verdict = gearnet.check(train)
    found = statuses(verdict)
    size = verdict.meshes["m"]
    if size.centre_distance is None:
        assert not verdict.ok
        return
    if any(found["interference", gear].status == "fail" for gear in "AB"):
        assert not verdict.ok  # pointed teeth have no tip circle to measure from
        return
    rolling = Rolling(train, size.centre_distance)
    deepest = rolling.deepest_collision()
    interference, fillet = found["interference", "m"], found["fillet", "m"]
    if interference.status == "pass":
        assert fillet.value == approx(deepest, abs=0.003)
    if interference.status == fillet.status == "pass":
        assert not any(
            rolling.overlap(turn) for turn in np.linspace(0, 2 * pi / rolling.teeth[0], 4)
        )
    if interference.status == "fail":
        assert deepest > FINE
    base_radius = verdict.gears["A"].base_diameter / 2
    rolling = Rolling(train, size.centre_distance, FINEST)
    measured = rolling.contact_ratio(base_radius, radians(size.working_pressure_angle))
    # A fillet leaves its involute so gently that a tip which reaches it still seems to touch.
    assert -0.02 < measured - size.usable_contact_ratio < (0.08 if fillet.value else 0.03)


def hobbed(teeth, shift):
    """One pitch of a blank, after a rack of ISO 53 profile A has rolled past it."""
    angle, radius = radians(20), teeth / 2
    corners = [(side * (pi / 4 - deep * tan(angle)), -deep) for side, deep in RACK_TOOTH]
    tooth = shapely.Polygon(corners).buffer(-0.38).buffer(0.38, quad_segs=32)
    cuts = []
    for turn in np.linspace(-1.3, 1.3, 700):
        moved = affinity.translate(tooth, radius * turn, radius + shift)
        cuts.append(affinity.rotate(moved, turn, (0, 0), use_radians=True))
    return shapely.Point(0, 0).buffer(radius + 1 + shift, 400).difference(shapely.union_all(cuts))


RACK_TOOTH = [(-1, -2), (1, -2), (1, 1.25), (-1, 1.25)]


@pytest.mark.parametrize(("teeth", "shift"), [(8, 0), (12, 0.5), (30, -0.6)])
def test_the_outline_is_what_a_rack_cuts(teeth, shift):
    (geometry,) = machine_of(pair({"teeth": teeth, "shift": shift}, {"teeth": 60})).stages
    points = np.array(geometry.outline("A", pi / 2 + pi / teeth, 0, 1e-3))
    gap = points[abs(np.angle(points * -1j)) < pi / teeth]
    distances = shapely.distance(hobbed(teeth, shift).boundary, shapely.points(gap.real, gap.imag))
    assert len(gap) > 20
    assert distances.max() < 1e-3


def test_backlash_thins_each_gear_by_half_of_it():
    (geometry,) = machine_of(pair({"teeth": 20}, {"teeth": -60}, module=2)).stages
    for gear, radius, metal in (("A", 20, pi - 0.1), ("B", 60, pi + 0.1)):
        shape = polygon(geometry.outline(gear, 0, 0.1, FINE))
        inside = shapely.Point(0, 0).buffer(radius, 2000).exterior.intersection(shape).length
        assert inside / radius == approx(metal, abs=2e-3)  # the module is 2, so teeth = radius


def test_a_pinion_rolls_on_its_rack():
    train = gearnet.build(
        module=1,
        links={"a": {}, "b": {"slides": True}},
        gears={"A": {"link": "a", "teeth": 20, "shift": 0.2}, "B": {"link": "b"}},
        meshes={"m": ["A", "B"]},
    )
    (geometry,) = machine_of(train).stages
    rack = polygon(rack_outline(geometry.gears["A"], 0, FINE))
    for turn in np.linspace(0, pi / 10, 5):
        pinion = polygon(geometry.outline("A", turn - pi / 2, 0, FINE))
        moved = affinity.translate(rack, 10 * turn)
        assert pinion.distance(moved) < 1e-3
        assert pinion.intersection(moved).area < 1e-3
    angle = radians(20)
    path = (11.2**2 - (10 * cos(angle)) ** 2) ** 0.5 - 10 * sin(angle) + 0.8 / sin(angle)
    assert gearnet.check(train).meshes["m"].usable_contact_ratio == approx(
        path / pi / cos(angle), abs=1e-4
    )


def test_undercut_pinions_lose_their_contact():
    verdict = gearnet.check(pair({"teeth": 8}, {"teeth": 8}))
    size = verdict.meshes["m"]
    rolling = Rolling(verdict.train, 8)
    assert size.contact_ratio > 1.3
    assert rolling.contact_ratio(4 * cos(radians(20)), radians(20)) == approx(
        size.usable_contact_ratio, abs=0.02
    )
    assert statuses(verdict)["contact_ratio", "m"].status == "fail"


@pytest.mark.parametrize(("kind", "helices"), [("helical", 1), ("herringbone", 2)])
def test_a_helix_passes_to_the_mate_and_adds_overlap(kind, helices):
    first = {"teeth": 9, "helix_angle": 20, "hand": "left", "face_width": 30}
    verdict = gearnet.check(pair(first, {"teeth": 9, "face_width": 24}, {"kind": kind}, module=2))
    size = verdict.meshes["m"]
    assert size.overlap_ratio == approx(24 / helices * sin(radians(20)) / (2 * pi))
    assert (verdict.gears["B"].helix_angle, verdict.gears["B"].hand) == (20, "right")
    contact = statuses(verdict)["contact_ratio", "m"]
    assert size.usable_contact_ratio < 1
    assert (contact.status, contact.value) == (
        "pass",
        approx(size.usable_contact_ratio + size.overlap_ratio),
    )


def test_a_helix_without_a_width_is_not_known_to_fail():
    verdict = gearnet.check(pair({"teeth": 9, "helix_angle": 20}, {"teeth": 9}))
    (contact,) = (check for check in verdict.checks if check.rule == "contact_ratio")
    assert (contact.status, verdict.meshes["m"].overlap_ratio) == ("warn", None)
    assert "face_width" in contact.fixes[0].message


def test_shortened_tips_keep_the_root_clearance():
    gears = {"teeth": 14, "shift": 0.6}, {"teeth": 31, "shift": 0.5}
    verdict = gearnet.check(pair(*gears, module=4, shorten_tips=True))
    reach = (verdict.gears["A"].tip_diameter + verdict.gears["B"].root_diameter) / 2
    assert verdict.meshes["m"].centre_distance - reach == approx(0.25 * 4)


def test_the_radial_force_acts_at_the_working_pressure_angle():
    train = pair({"teeth": 20}, {"teeth": 40}, {"centre_distance": 62}, module=2)
    load = gearnet.solve(train, torques={"a": 10}).meshes["m"]
    normal = 10_000 / (20 * cos(radians(20)))
    working_cosine = 60 * cos(radians(20)) / 62
    assert (load.force, load.radial_force) == approx((500, normal * (1 - working_cosine**2) ** 0.5))


def test_the_thrust_of_a_spiral_bevel_depends_on_hand_and_direction():
    def solved(hand, torque):
        first = {"teeth": 15, "helix_angle": 35, "hand": hand, "face_width": 20}
        train = pair(first, {"teeth": 45}, {"kind": "spiral-bevel"}, module=3)
        return gearnet.solve(train, speeds={"a": 10 * torque}, torques={"a": torque})

    def thrust(hand, torque):
        load = solved(hand, torque).meshes["m"]
        return load.axial_force / load.force

    spiral, cone = radians(35), np.arctan(1 / 3)
    separating = tan(radians(20)) * sin(cone) / cos(spiral)
    away, towards = tan(spiral) * cos(cone) + separating, tan(spiral) * cos(cone) - separating
    assert [thrust("left", 10), thrust("right", -10)] == approx([away, away])
    assert [thrust("right", 10), thrust("left", -10)] == approx([towards, towards])
    unknown = solved(None, 10)
    assert (unknown.meshes["m"].axial_force, unknown.meshes["m"].radial_force) == (None, None)
    assert any("`hand`" in note for note in unknown.notes)


@pytest.mark.parametrize("ring", [40, 72, 200])
def test_a_rings_roots_are_rounded_beyond_the_tips_of_its_pinion(ring):
    (geometry,) = machine_of(pair({"teeth": 24}, {"teeth": -ring})).stages
    points = np.array(geometry.outline("B", 0, 0, FINE))
    sides = np.diff(points, append=points[0])
    bends = abs(np.angle(sides / np.roll(sides, 1)))
    radii = abs(points) - ring / 2
    assert radii.max() == pytest.approx(1.25)
    assert bends[radii > 0].max() < radians(3)  # a sharp root bends by about 60°

    # As far as the pinion reaches, a gap has the shape of a tooth, after ISO 21771.
    flank = points[(radii > 0) & (radii <= 1) & (abs(np.angle(points)) < pi / ring)]
    pressure = np.arccos(ring / 2 * np.cos(radians(20)) / abs(flank))
    half = pi / 2 / ring + np.tan(radians(20)) - radians(20) - np.tan(pressure) + pressure
    assert abs(np.angle(flank)) == pytest.approx(half)
