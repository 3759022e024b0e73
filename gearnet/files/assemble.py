"""From a validated file to a description: names found, defaults filled in, bad parts refused."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from gearnet import limits
from gearnet.errors import InputError, Keys
from gearnet.exact import PI
from gearnet.files import sets
from gearnet.files.format import TrainFile
from gearnet.frozen import FrozenDict
from gearnet.model.case_reader import CaseReader
from gearnet.model.description import Description
from gearnet.model.entry import Entry
from gearnet.model.kinds import KINDS
from gearnet.model.mates import complete_from_mates
from gearnet.model.names import Names
from gearnet.model.parts import FRAME, Freewheel, Gear, Layout, Link, Mesh, Motor, Variator

E = TypeVar("E", bound=Entry)
TwoLinks = TypeVar("TwoLinks", Freewheel, Variator)

# The keys at the top of a file that hold for every gear, or every mesh, that gives no value.
GEAR_DEFAULTS = ("module", "pressure_angle", "face_width", "tooth_form")
MESH_DEFAULTS = ("efficiency", "backlash")


def assemble(file: TrainFile) -> Description:
    """The train that a file describes."""
    train = _Assembler(file).parts()
    _require_distinct_names(train)
    reader = CaseReader(train)
    cases = {name: reader.read(dict(case), name) for name, case in file.cases.items()}
    ends = reader.read({"input": file.input, "output": file.output})
    default_case = None
    if file.default_case:
        names = Names("case", cases)
        default_case = names.find(file.default_case, "default_case is", ("default_case",))
    return replace(
        train,
        cases=FrozenDict(cases),
        input=ends.input,
        output=ends.output,
        default_case=default_case,
    )


class _Assembler:
    """Puts the parts of one file together."""

    def __init__(self, file: TrainFile) -> None:
        self._file = file
        self._sets, self._links, self._gears, self._meshes = sets.expand(file)
        frame = self._links.pop(FRAME, None)
        if frame is not None and frame.model_fields_set:
            raise InputError(
                'links.frame: "frame" is the fixed housing and takes no keys; rename it',
                ("links", FRAME),
            )
        self._link_names = Names("link", self._links)
        self._gear_names = Names("gear", self._gears)
        self._gear_defaults = file_defaults(file, GEAR_DEFAULTS)
        self._mesh_defaults = file_defaults(file, MESH_DEFAULTS)

    def parts(self) -> Description:
        """The description, as yet without its cases."""
        file = self._file
        self._require_size()
        self._links = {name: self._link(name, link) for name, link in self._links.items()}
        own_module = {name for name, gear in self._gears.items() if gear.module}
        self._gears = {name: self._gear(name, gear) for name, gear in self._gears.items()}
        meshes = {name: self._mesh(name, mesh) for name, mesh in self._meshes.items()}
        complete_from_mates(self._gears, meshes, own_module)
        _require_sized_racks(self._gears, meshes)
        return Description(
            name=file.name,
            source=file.source,
            links=FrozenDict(self._links),
            gears=FrozenDict(self._gears),
            meshes=FrozenDict(meshes),
            couplings=self._pairs("coupling", "couplings"),
            clutches=self._pairs("clutch", "clutches"),
            freewheels=self._between_links("freewheel", file.freewheels),
            variators=self._between_links("variator", file.variators),
            motors=self._motors(),
            layout=self._layout(),
            shorten_tips=file.shorten_tips,
        )

    def _require_size(self) -> None:
        file = self._file
        if not self._links:
            raise InputError("the train has no links. Add a `links` or a `sets` section.")
        connections = len(self._meshes) + len(file.couplings) + len(file.clutches)
        connections += len(file.variators)
        for noun, count, most in (
            ("links", len(self._links), limits.LINKS),
            ("meshes", connections, limits.MESHES),
            ("freewheels", len(file.freewheels), limits.FREEWHEELS),
        ):
            if count > most:
                message = f"the train has {count:,} {noun}, past the limit of {most:,}"
                raise InputError(message, (noun,))

    def _link(self, name: str, link: Link) -> Link:
        changes: dict[str, object] = {}
        if link.on != FRAME and link.on not in self._links:
            keys = ("links", name, "on")
            changes["on"] = self._link_names.find(link.on, f"link {name} is on", keys)
        if link.coaxial:
            context, keys = f"link {name} is coaxial with", ("links", name, "coaxial")
            changes["coaxial"] = self._link_names.find(link.coaxial, context, keys)
            if changes["coaxial"] == FRAME:
                raise InputError(f"{context} the frame, which has no axis. Name a shaft.", keys)
        if link.angles is not None and len(link.angles) != link.count:
            raise InputError(
                f"link {name} has {len(link.angles)} `angles` and count = {link.count}. Give one "
                "angle for each copy.",
                ("links", name, "angles"),
            )
        return _updated(link, changes)

    def _gear(self, name: str, gear: Gear) -> Gear:
        changes = _left_out(gear, self._gear_defaults)
        if gear.link != FRAME and gear.link not in self._links:
            keys = ("gears", name, "link")
            changes["link"] = self._link_names.find(gear.link, f"gear {name} is on", keys)
        if gear.pitch:
            changes["module"] = gear.pitch / PI
        if gear.lead:
            changes["module"] = None
            changes["teeth"] = gear.teeth or 1  # the starts of the thread
        return _updated(gear, changes)

    def _mesh(self, name: str, mesh: Mesh) -> Mesh:
        changes = _left_out(mesh, self._mesh_defaults)
        first, second = mesh.gears
        if first not in self._gears or second not in self._gears:
            pair_keys = ("meshes", name, "gears")
            first, second = _find_both(self._gear_names, mesh.gears, f"mesh {name}", pair_keys)
            changes["gears"] = first, second
        is_linear = self._gears[first].teeth is None or self._gears[second].teeth is None
        if is_linear and "kind" not in mesh.model_fields_set:
            changes["kind"] = self._linear_kind(first, second) or mesh.kind
        if mesh.carrier:
            context, keys = f"mesh {name} is carried by", ("meshes", name, "carrier")
            changes["carrier"] = self._link_names.find(mesh.carrier, context, keys)
        mesh = _updated(mesh, changes)
        fault = _mesh_fault(mesh, self._gears)
        if fault:
            raise InputError(f"mesh {name} {fault}", ("meshes", name))
        return mesh

    def _linear_kind(self, first: str, second: str) -> str | None:
        """The kind of a mesh in which a gear has no teeth, if the gears show it."""
        for gear, mate in ((second, first), (first, second)):
            if self._gears[mate].teeth is None and self._gears[gear].lead:
                return "screw"
            if self._gears[mate].teeth is None and self._slides(mate):
                return "rack"
        return None

    def _slides(self, gear: str) -> bool:
        link = self._gears[gear].link
        return link != FRAME and self._links[link].slides

    def _two_links(self, part: str, typed: tuple[str, str], keys: Keys) -> tuple[str, str]:
        first, second = _find_both(self._link_names, typed, part, keys)
        if first == second:
            raise InputError(f"{part} joins {first} to itself. Name two different links.", keys)
        return first, second

    def _pairs(self, noun: str, section: str) -> Mapping[str, tuple[str, str]]:
        found = {}
        for name, pair in getattr(self._file, section).items():
            found[name] = self._two_links(f"{noun} {name}", pair, (section, name))
        return FrozenDict(found)

    def _between_links(self, noun: str, parts: Mapping[str, TwoLinks]) -> Mapping[str, TwoLinks]:
        found = {}
        for name, part in parts.items():
            links = self._two_links(f"{noun} {name}", part.links, (f"{noun}s", name, "links"))
            found[name] = _updated(part, {"links": links})
        return FrozenDict(found)

    def _motors(self) -> Mapping[str, Motor]:
        motors: dict[str, Motor] = {}
        for typed, motor in self._file.motors.items():
            keys = ("motors", typed)
            link = self._link_names.find(typed, "motors names", keys)
            if link == FRAME:
                raise InputError(
                    "motors names the frame, which never moves. Name the rotor's link.", keys
                )
            if link in motors:
                raise InputError(f"motors names {link} twice; keep one", keys)
            motors[link] = motor
        return FrozenDict(motors)

    def _layout(self) -> Layout:
        """The layout with its names found. A set in `order` is replaced by its first gear."""
        layout = self._file.layout
        first_gears = {each.name: next(iter(each.gears)) for each in self._sets}
        names = Names("gear or set", {**first_gears, **self._gears})
        rows = []
        for index, row in enumerate(layout.order):
            keys: Keys = ("layout", "order", index) if layout.order[1:] else ("layout", "order")
            found = [names.find(typed, "layout.order names", (*keys, typed)) for typed in row]
            gears = [name if name in self._gears else first_gears[name] for name in found]
            if len(set(gears)) < len(gears):
                message = "layout.order names a gear or set twice in one row; keep one"
                raise InputError(message, keys)
            rows.append(tuple(gears))
        sides = {}
        for typed, side in layout.sides.items():
            keys = ("layout", "sides", typed)
            link = self._link_names.find(typed, "layout.sides names", keys)
            if link == FRAME:
                message = "layout.sides names the frame, which is no port. Name a shaft."
                raise InputError(message, keys)
            sides[link] = side
        return layout.model_copy(update={"order": tuple(rows), "sides": FrozenDict(sides)})


def _find_both(names: Names, typed: tuple[str, str], part: str, keys: Keys) -> tuple[str, str]:
    first = names.find(typed[0], f"{part} names", (*keys, 0))
    second = names.find(typed[1], f"{part} names", (*keys, 1))
    return first, second


def file_defaults(file: TrainFile, keys: tuple[str, ...]) -> dict[str, object]:
    """The defaults that a file gives at its top."""
    return {key: getattr(file, key) for key in keys if key in file.model_fields_set}


def _left_out(part: Entry, defaults: Mapping[str, object]) -> dict[str, object]:
    """The defaults that apply to a part, as it gives no value of its own."""
    if not defaults:
        return {}
    return {key: value for key, value in defaults.items() if key not in part.model_fields_set}


def _updated(part: E, changes: Mapping[str, object]) -> E:
    return part.model_copy(update=changes) if changes else part


def _mesh_fault(mesh: Mesh, gears: Mapping[str, Gear]) -> str | None:
    """Why two gears cannot form this mesh, as the rest of a sentence that opens with its name."""
    kind = KINDS[mesh.kind]
    first_name, second_name = mesh.gears
    first, second = gears[first_name], gears[second_name]
    if first.link == second.link:
        both = f"{first_name} and {second_name}"
        return f"joins {both}, both on link {first.link}. Give each its own link."
    if kind.threaded:
        screw, nut = (first, second) if first.teeth else (second, first)
        if not screw.lead or nut.teeth or nut.lead:
            return (
                "is a screw mesh. Give `lead` for the gear that turns, and neither `lead` nor "
                "`teeth` for the one that slides."
            )
    elif first.lead or second.lead:
        screw_name = first_name if first.lead else second_name
        return (
            f"has gear {screw_name} with a `lead`, which makes it a screw. Give its mate neither "
            '`lead` nor `teeth`, and give the mesh kind = "screw" or no kind; or remove the lead.'
        )
    elif kind.rack:
        if (first.teeth is None) == (second.teeth is None):
            return (
                "is a rack mesh, so exactly one gear has no `teeth`. Give them for the pinion only."
            )
    elif first.teeth is None or second.teeth is None:
        rack = second_name if first.teeth else first_name
        return (
            f'has gear {rack} with no teeth. Give `teeth`, or kind = "rack" for a rack, whose link '
            "needs slides = true."
        )
    if first.internal and second.internal:
        return (
            f"joins two internal gears, {first_name} and {second_name}. Make one of them external."
        )
    if kind.flexible and not (first.internal or second.internal):
        return f"is {mesh.kind} but has no internal gear. Give the circular spline internal = true."
    return None


def _require_sized_racks(gears: Mapping[str, Gear], meshes: Mapping[str, Mesh]) -> None:
    for name, mesh in meshes.items():
        if KINDS[mesh.kind].rack and not gears[mesh.gears[0]].module:
            raise InputError(
                f"mesh {name} is a rack mesh, whose speed depends on the size of the teeth. Give a "
                "`module` or a `pitch`.",
                ("meshes", name),
            )


def _require_distinct_names(train: Description) -> None:
    """`--engage` and `--set` each take parts of several sections, so these cannot share a name."""
    selectable = [("clutch", name) for name in train.clutches]
    selectable += [("freewheel", name) for name, f in train.freewheels.items() if f.selectable]
    selectable += [("mesh", name) for name, mesh in train.meshes.items() if mesh.selectable]
    nouns: dict[str, str] = {}
    for noun, name in selectable:
        if name in nouns:
            raise InputError(
                f'a {nouns[name]} and a selectable {noun} are both named "{name}", so a case could '
                "not say which it engages. Rename one.",
                ("meshes" if noun == "mesh" else "freewheels", name),
            )
        nouns[name] = noun
    for name in train.variators:
        if name in train.gears:
            message = f'a gear and a variator are both named "{name}". Rename one.'
            raise InputError(message, ("variators", name))
