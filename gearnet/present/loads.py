"""The loads of a solution, as blocks of its page."""

from collections.abc import Iterator, Sequence
from math import inf

from gearnet.exact import Real
from gearnet.mechanics.loads.flow import Flow
from gearnet.mechanics.solution import Solution
from gearnet.model.parts import FRAME
from gearnet.present.page import Block, Table, figure, percent, table
from gearnet.train.train import Train


def torque_unit(train: Train, link: str) -> str:
    return "N" if train.links[link].slides else "N·m"


def shaft_name(links: Sequence[str]) -> str:
    return " + ".join(links)


def unit_name(meshes: Sequence[str]) -> str:
    """What to call the meshes of a planetary set, one mesh, or a variator."""
    return f"[{', '.join(meshes)}]"


def verdicts(solution: Solution) -> Iterator[str]:
    """Efficiency, self-locking, torque bias and circulating power, in words."""
    case = solution.case
    forward, back = solution.efficiency, solution.back_efficiency
    if solution._loading.statics.with_friction:
        if forward is not None and back is not None:
            yield f"Efficiency {percent(forward)}, and {percent(back)} with the power reversed"
        elif forward is not None:
            yield f"Efficiency {percent(forward)}"
        elif back is not None:
            yield f"Efficiency {percent(back)} with the power reversed"
    driving, driven = "the inputs", "the outputs"
    if case.input and case.output:
        driving, driven = case.input, case.output
    if forward == 0:
        yield f"Self-locking: {driving} cannot drive {driven}"
    if back == 0:
        yield f"Self-locking: {driven} cannot drive {driving}"
    if solution.torque_bias_ratio is not None:
        yield f"Torque bias ratio {figure(solution.torque_bias_ratio, digits=4)}"
    if solution.circulating_loop:
        size = f"{figure(solution.circulating_share, digits=4)} times the input power"
        if solution.circulating_share == inf:
            size = "with no power going in"
        if solution.circulating_power is not None:
            size = f"{figure(solution.circulating_power)} W, {size}"
        yield f"Power circulates ({size}): {_route(solution.circulating_loop)}"


def _route(loop: Sequence[Flow]) -> str:
    stops = [_source_and_target(flow)[1] for flow in loop]
    return " → ".join([stops[-1], *stops])


def _source_and_target(flow: Flow) -> tuple[str, str]:
    shaft, meshes = shaft_name(flow.shaft), unit_name(flow.unit)
    return (shaft, meshes) if flow.power > 0 else (meshes, shaft)


def tables(solution: Solution) -> Iterator[Block]:
    """The tables that have something to say for this case."""
    return _Tables(solution).all()


class _Tables:
    def __init__(self, solution: Solution) -> None:
        self._solution = solution
        self._train = solution.train
        self._case = case = solution.case
        torques = [solution.torques[link] for link in case.ports]
        self._loaded = case.loaded and any(torque is not None for torque in torques)
        # What one motor passes to another does not come from outside, but the battery's power does.
        powers = [solution.powers[link] for link in case.ports if link not in case.motors]
        if case.motors:
            powers.append(solution.battery_power)
        self._supplied = 0.0
        if None not in powers:
            self._supplied = sum(power for power in powers if power and power > 0)

    def all(self) -> Iterator[Table]:
        if self._loaded:
            yield self._ports()
            yield self._motors()
        yield self._clutches()
        yield self._freewheels()
        yield self._variators()
        if self._loaded or any(self._case.speeds.values()):
            yield self._meshes()
            yield self._pins()
            yield self._flows()

    def _load(self, value: Real | None) -> str:
        """A figure that only a given load can determine."""
        return figure(value, "?") if self._loaded else ""

    def _of_input(self, power: float | None) -> str:
        return percent(abs(power) / self._supplied) if power and self._supplied else ""

    def _ports(self) -> Table:
        solution = self._solution
        rows = []
        for link, part in self._train.links.items():
            if link in self._case.ports:
                torque = self._load(solution.torques[link]) + (" N" if part.slides else "")
                power = solution.powers[link]
                rows.append(
                    [link, torque, self._range(link), self._load(power), self._of_input(power)]
                )
        if solution.frame_torque:
            rows.append([FRAME, self._load(solution.frame_torque), "", "0", ""])
        return table(["<port", ">torque N·m", ">friction holds", ">power in W", ">of input"], rows)

    def _range(self, link: str) -> str:
        if link not in self._solution.torque_ranges:
            return ""
        least, most = self._solution.torque_ranges[link]
        if least is None:
            return "any" if most is None else f"up to {figure(most)}"
        return f"from {figure(least)}" if most is None else f"{figure(least)} to {figure(most)}"

    def _motors(self) -> Table:
        rows = []
        for link, motor in self._solution.motors.items():
            rows.append([link, self._load(motor.electrical_power), figure(motor.loss or None)])
        if rows:
            rows.append(["(battery)", self._load(self._solution.battery_power), ""])
        return table(["<motor", ">drawn W", ">loss W"], rows)

    def _clutches(self) -> Table:
        solution = self._solution
        rows = []
        for name, slip in solution.slips.items():
            state = "engaged" if name in self._case.engage else "open"
            rows.append([name, state, figure(slip, "?"), self._load(solution.clutch_torques[name])])
        if self._loaded:
            for name, torque in solution.coupling_torques.items():
                rows.append([name, "coupling", "0", self._load(torque)])
        return table(["<clutch", "<state", ">slip rpm", ">torque N·m"], rows)

    def _freewheels(self) -> Table:
        rows = []
        for name, part in self._solution.freewheels.items():
            rows.append([name, part.state or "?", figure(part.slip, "?"), self._load(part.torque)])
        return table(["<freewheel", "<state", ">slip rpm", ">torque N·m"], rows)

    def _variators(self) -> Table:
        rows = []
        for name, part in self._solution.variators.items():
            setting = [figure(part.ratio, "?"), self._train.variators[name].range_text]
            powers = [self._load(part.power), percent(part.share), figure(part.loss or None)]
            rows.append([name, *setting, *powers])
        return table(["<variator", ">ratio", "<range", ">power W", ">of input", ">loss W"], rows)

    def _meshes(self) -> Table:
        rows = []
        for name, mesh in self._solution.meshes.items():
            is_open = self._train.meshes[name].selectable and name not in self._case.engage
            if is_open or (not self._loaded and mesh.frequency is None):
                continue
            speeds = [figure(mesh.pitch_speed), figure(mesh.frequency)]
            forces = [
                figure(mesh.force),
                figure(mesh.radial_force),
                figure(mesh.axial_force or None),
            ]
            powers = [self._load(mesh.power), figure(mesh.loss or None)]
            rows.append([name, self._train.circuits[name].carrier, *speeds, *forces, *powers])
        headers = ["<mesh", "<carrier", ">pitch m/s", ">Hz", ">force N", ">radial N", ">axial N"]
        return table([*headers, ">rolling W", ">loss W"], rows)

    def _pins(self) -> Table:
        rows = []
        for link, pin in self._solution.pins.items():
            if pin.speed is not None or pin.force is not None:
                rows.append([link, figure(pin.speed), figure(pin.force)])
        return table(["<planet", ">pin m/s", ">pin force N"], rows)

    def _flows(self) -> Table:
        flows = self._solution.flows or ()
        rows = []
        if len({flow.unit for flow in flows}) > 1:  # with one set, the ports say it all
            for flow in flows:
                power = [figure(abs(flow.power)), self._of_input(flow.power)]
                rows.append([*_source_and_target(flow), *power])
        return table(["<power from", "<to", ">W", ">of input"], rows)
