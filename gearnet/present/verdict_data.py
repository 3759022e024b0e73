"""The result of `check` as JSON."""

from dataclasses import asdict
from typing import cast

from typing_extensions import TypedDict

from gearnet.checking.verdict import Verdict
from gearnet.rating.finding import Status
from gearnet.rating.records import Check, Fix, Setting


class RatioChangeData(TypedDict):
    """What a fix does to the ratio of one case."""

    case: str | None
    """The name of the case, if it has one."""
    before: float
    """The ratio as the train is."""
    after: float
    """The ratio with the fix."""


SettingData = int | float | list[float] | None


class FixData(TypedDict):
    """A change that has been tried: its rule then passes, and no other rule starts to fail."""

    message: str
    """What to change, and what else that does."""
    changes: dict[str, dict[str, dict[str, SettingData]]]
    """The new values by section, part and key of the train file. Null removes the key."""
    keeps_ratio: bool
    """Whether every ratio stays as it is."""
    ratios: list[RatioChangeData]
    """The ratios that change, as far as the train has cases with a ratio."""


class CheckData(TypedDict):
    """One rule's verdict on one subject."""

    rule: str
    """The rule."""
    status: Status
    """`skipped` means that data is missing or the rule does not apply."""
    subject: str
    """The gears, meshes or planets judged."""
    value: float | None
    """The figure that the rule looks at."""
    limit: float | None
    """What it is compared with."""
    unit: str
    """The unit of both: `modules` stands in for `mm` where no module is given."""
    message: str
    """The finding in words, with its fixes."""
    fixes: list[FixData]
    """Alternatives, with the best first. Each was verified on its own."""


class GearData(TypedDict):
    """One gear, after ISO 21771."""

    reference_diameter: float | None
    """In mm."""
    base_diameter: float | None
    """In mm."""
    tip_diameter: float | None
    """In mm."""
    root_diameter: float | None
    """In mm."""
    shift: float | None
    """The profile shift: as given, or as a given centre distance requires."""
    form_diameter: float | None
    """In mm: where the involute of an external gear begins."""
    helix_angle: float
    """In degrees: its own, or that of its mates."""
    hand: str | None
    """`left` or `right`: its own, or the one that follows from a mate's."""


class PairData(TypedDict):
    """One mesh, after ISO 21771."""

    reference_centre_distance: float | None
    """In mm, without shift."""
    centre_distance: float | None
    """In mm, as it runs."""
    working_pressure_angle: float | None
    """Transverse, in degrees."""
    shift_sum: float | None
    """The sum of the two profile shifts that suits the centre distance."""
    contact_ratio: float | None
    """The nominal transverse contact ratio, as handbooks print it."""
    usable_contact_ratio: float | None
    """The same, with the path of contact ending at each gear's form circle."""
    overlap_ratio: float | None
    """What a helix adds. Null if it needs a `face_width` or a module."""
    hunting: bool | None
    """Whether every tooth meets every tooth of its mate."""


class PlanetsData(TypedDict):
    """How one group of planets goes in."""

    links: list[str]
    """The links of the group."""
    count: int
    """How many copies there are."""
    most: int | None
    """The most that clear each other."""
    counts: list[int]
    """The counts from 2 up that also assemble at equal angles."""
    angles: list[float] | None
    """Each copy's place in degrees; null if no placement both assembles and clears."""
    clocking: dict[str, list[float]]
    """For each link, the degrees that each copy is turned, against the first copy."""
    in_phase: bool | None
    """Whether all planets enter their meshes at the same moment."""


class VerdictData(TypedDict):
    """The result of `gearnet check`."""

    ok: bool
    """Whether no rule fails."""
    checks: list[CheckData]
    """The verdicts."""
    gears: dict[str, GearData]
    """The gears by name."""
    meshes: dict[str, PairData]
    """The meshes by name."""
    planets: list[PlanetsData]
    """The groups of planets."""
    outer_diameter: float | None
    """In mm: of the largest stage, with rings to their roots and the circle that planets sweep."""
    notes: list[str]
    """Advice, and what was assumed."""


def check_data(check: Check) -> CheckData:
    return {
        "rule": check.rule,
        "status": check.status,
        "subject": check.subject,
        "value": check.value,
        "limit": check.limit,
        "unit": check.unit,
        "message": check.message,
        "fixes": [_fix_data(fix) for fix in check.fixes],
    }


def _fix_data(fix: Fix) -> FixData:
    changes: dict[str, dict[str, dict[str, SettingData]]] = {}
    for section, parts in fix.changes.items():
        changes[section] = {}
        for name, keys in parts.items():
            changes[section][name] = {key: _setting(value) for key, value in keys.items()}
    ratios: list[RatioChangeData] = []
    for change in fix.ratios:
        after = float(change.after)
        ratios.append({"case": change.case, "before": float(change.before), "after": after})
    return {
        "message": fix.message,
        "changes": changes,
        "keeps_ratio": fix.keeps_ratio,
        "ratios": ratios,
    }


def _setting(value: Setting) -> SettingData:
    if value is None or isinstance(value, int):
        return value
    if isinstance(value, tuple):
        return [float(each) for each in value]
    return float(value)


def data(verdict: Verdict) -> VerdictData:
    return {
        "ok": verdict.ok,
        "checks": [check_data(check) for check in verdict.checks],
        "gears": {name: cast(GearData, asdict(size)) for name, size in verdict.gears.items()},
        "meshes": {name: cast(PairData, asdict(size)) for name, size in verdict.meshes.items()},
        "planets": [
            {
                "links": list(group.links),
                "count": group.count,
                "most": group.most,
                "counts": list(group.counts),
                "angles": None if group.angles is None else list(group.angles),
                "clocking": {link: list(angles) for link, angles in group.clocking.items()},
                "in_phase": group.in_phase,
            }
            for group in verdict.planets
        ],
        "outer_diameter": verdict.outer_diameter,
        "notes": list(verdict.notes),
    }
