"""The symbols of a train's formulas, and its equations in them."""

import unicodedata
from collections.abc import Iterable
from fractions import Fraction

from gearnet.algebra.elimination import Row
from gearnet.algebra.factored import Factored
from gearnet.equations.symbolic import symbolic_row
from gearnet.exact import PI
from gearnet.train.rows import Constraint, rack_weight
from gearnet.train.train import Train

PI_SYMBOL = "pi"


class SymbolNames:
    """For each kind of quantity, the name of the symbol of each part."""

    def __init__(self, train: Train) -> None:
        self._train = train
        self.teeth = _identifiers("z", train.gears)
        self.speeds = _identifiers("n", train.links)
        self.ratios = _identifiers("i", train.variators)
        self.leads = _identifiers("L", [name for name, gear in train.gears.items() if gear.lead])
        self.pitches = _identifiers("p", [name for name, gear in train.gears.items() if gear.pitch])

    def parts(self) -> dict[str, str]:
        """The part that each symbol stands for."""
        parts = {}
        for symbols in (self.teeth, self.leads, self.pitches, self.ratios, self.speeds):
            for part, symbol in symbols.items():
                parts[symbol] = part
        return parts

    def gear_values(self) -> dict[str, Fraction]:
        """The tooth counts, leads and pitches, by symbol."""
        values = {}
        for name, gear in self._train.gears.items():
            if gear.teeth:
                values[self.teeth[name]] = Fraction(gear.teeth)
            if gear.lead:
                values[self.leads[name]] = gear.lead
            if gear.pitch:
                values[self.pitches[name]] = gear.pitch
        return values

    def row(self, constraint: Constraint) -> Row[str]:
        """An equation with symbols in place of its numbers."""
        teeth = self._teeth_of(constraint.name) if constraint.kind == "mesh" else {}
        ratios = {name: Factored.variable(symbol) for name, symbol in self.ratios.items()}
        return symbolic_row(self._train, constraint, teeth, ratios)

    def _teeth_of(self, mesh: str) -> dict[str, Factored]:
        first, second = self._train.meshes[mesh].gears
        teeth = {}
        for gear, mate in ((first, second), (second, first)):
            if self._train.gears[gear].teeth is None:
                teeth[gear] = self._sliding_weight(mesh, mate)
            else:
                teeth[gear] = Factored.variable(self.teeth[gear])
        return teeth

    def _sliding_weight(self, mesh: str, turning: str) -> Factored:
        """What a rack, belt or nut has in place of a tooth count: a number over a length."""
        gear = self._train.gears[turning]
        if gear.lead:
            symbol, value = self.leads[turning], gear.lead
        elif gear.pitch:
            symbol, value = self.pitches[turning], gear.pitch
        else:
            symbol, value = PI_SYMBOL, PI  # the pitch is π times the module
        return Factored.variable(symbol).inverse() * (rack_weight(self._train, mesh) * value)


def _identifiers(letter: str, names: Iterable[str]) -> dict[str, str]:
    """A distinct identifier for each name. Names that need no change keep theirs."""
    symbols = {name: f"{letter}_{_subscript(name)}" for name in names}
    changed = [name for name in symbols if _subscript(name) != name]
    taken = {symbols[name] for name in symbols.keys() - changed}
    for name in changed:
        while symbols[name] in taken:
            symbols[name] += "_"
        taken.add(symbols[name])
    return symbols


def _subscript(name: str) -> str:
    """A name with `p` for each prime, and `_` for anything else that an identifier cannot hold."""
    subscript = ""
    for character in unicodedata.normalize("NFKC", name):
        if character in "'′":
            subscript += "p"
        elif character.isalnum() and f"_{character}".isidentifier():
            subscript += character
        else:
            subscript += "_"
    return subscript
