"""The result of `check` as a page: the short answer, and on request the full tables."""

from collections import Counter
from collections.abc import Iterator

from gearnet.checking.dimensions import PlanetPlacement
from gearnet.checking.verdict import Check, Verdict
from gearnet.errors import counted, listed
from gearnet.present.page import Block, Heading, Lines, Table, figure, notes, table
from gearnet.present.verdict_data import data

__all__ = ["data", "page"]

_MOST_FAULTS = 25  # the short answer lists no more than these
_YES_OR_NO = {True: "yes", False: "no", None: ""}


def summary(verdict: Verdict) -> str:
    """The answer in one line."""
    failed = dict.fromkeys(check.rule for check in _with_status(verdict, "fail"))
    warnings = _with_status(verdict, "warn")
    answer = f"Cannot be built: fails {listed(failed)}" if failed else "No rule fails"
    if warnings:
        answer += f", with {counted(len(warnings), 'warning')}"
    if verdict.outer_diameter:
        answer += f"; outer diameter {figure(verdict.outer_diameter)} mm"
    return answer


def page(verdict: Verdict) -> Iterator[Block]:
    yield Heading(verdict.train.title)
    yield Lines([summary(verdict)])
    faults = list(verdict.faults)
    shown = faults if verdict.verbose else faults[:_MOST_FAULTS]
    first_offered: dict[str, Check] = {}
    for check in shown:
        yield Lines(list(_fault(check, first_offered)))
    if verdict.verbose:
        yield _checks(verdict, faults)
        yield _gears(verdict)
        yield _meshes(verdict)
        gears_on = Counter(gear.link for gear in verdict.train.gears.values())
        yield Lines([line for group in verdict.planets for line in _assembly(group, gears_on)])
    yield from notes(verdict.notes)
    if not verdict.verbose:
        yield Lines([_left_out(verdict, len(faults) - len(shown))])


def _with_status(verdict: Verdict, status: str) -> list[Check]:
    return [check for check in verdict.checks if check.status == status]


def _fault(check: Check, first_offered: dict[str, Check]) -> Iterator[str]:
    """A fault and its fixes. `first_offered` tells where each fix was printed before."""
    label = f"{check.status.upper()} {check.rule} ({check.subject})"
    if not check.fixes:
        yield f"{label}: {check.message}"
        return
    yield f"{label}: {check.finding}"
    lead = "Fix"
    for fix in check.fixes:
        earlier = first_offered.setdefault(fix.message, check)
        if earlier is not check and earlier.fixes[0] == fix:
            yield f"{lead}: The same as the fix for {earlier.rule} ({earlier.subject})."
        else:
            yield f"{lead}: {fix.message}"
        lead = "Or"


def _left_out(verdict: Verdict, hidden_faults: int) -> str:
    passed = len(_with_status(verdict, "pass"))
    skipped = len(_with_status(verdict, "skipped"))
    counts = [f"{passed} passed"]
    if skipped:
        counts.append(f"{skipped} skipped")
    if hidden_faults:
        counts.insert(0, counted(hidden_faults, "more fault"))
    return f"Not shown: {listed(counts)}. Use --verbose for every check and the dimensions."


def _rounded(value: float | None, digits: int = 4) -> str:
    return "" if value is None else figure(round(value, 8), digits=digits)


def _checks(verdict: Verdict, faults: list[Check]) -> Table:
    rows = []
    for check in faults + _with_status(verdict, "pass") + _with_status(verdict, "skipped"):
        status = check.status.upper() if check.status in ("fail", "warn") else check.status
        figures = [_rounded(check.value), _rounded(check.limit)]
        rows.append([status, check.rule, check.subject, *figures, check.finding])
    return table(["<status", "<rule", "<subject", ">value", ">limit", "~finding"], rows)


def _gears(verdict: Verdict) -> Table:
    rows = []
    for name, size in verdict.gears.items():
        figures = [
            verdict.train.gears[name].signed_teeth,
            size.reference_diameter,
            size.base_diameter,
            size.form_diameter,
            size.tip_diameter,
            size.root_diameter,
            size.shift,
            size.helix_angle,
        ]
        rows.append([name, *(_rounded(each or None, 7) for each in figures), size.hand or ""])
    diameters = [">reference mm", ">base mm", ">form mm", ">tip mm", ">root mm"]
    return table(["<gear", ">teeth", *diameters, ">shift", ">helix °", "<hand"], rows)


def _meshes(verdict: Verdict) -> Table:
    rows = []
    for name, size in verdict.meshes.items():
        rows.append(
            [
                name,
                _rounded(size.reference_centre_distance, 6),
                _rounded(size.centre_distance, 6),
                _rounded(size.working_pressure_angle),
                _rounded(size.shift_sum),
                _rounded(size.contact_ratio),
                _rounded(size.usable_contact_ratio),
                _rounded(size.overlap_ratio or None),
                _YES_OR_NO[size.hunting],
            ]
        )
    distances = [">reference mm", ">centres mm", ">working angle °", ">shift sum"]
    contact = [">contact ratio", ">usable", ">overlap"]
    return table(["<mesh", *distances, *contact, "<hunting teeth"], rows)


def _assembly(group: PlanetPlacement, gears_on: Counter[str]) -> Iterator[str]:
    if group.count == 1 or group.angles is None:
        return
    copies = f"The {group.count} copies of {listed(group.links)}"
    places = listed(f"{figure(angle, digits=5)}°" for angle in group.angles)
    if group.in_phase:
        yield f"{copies} at {places} mesh in phase, so their pulses add up."
    else:
        yield f"{copies} at {places} mesh in sequence, which is quieter."
    for link, clocking in group.clocking.items():
        if gears_on[link] < 2:
            continue  # a planet with one gear drops into mesh however it is turned
        pairs = zip(clocking, group.angles, strict=True)
        turns = ", ".join(f"{figure(turn)}° at {figure(place)}°" for turn, place in pairs)
        yield f"Clocking of {link}, from its radial line: {turns}."
