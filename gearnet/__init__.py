"""Exact analysis of any gear train, from its graph.

>>> import gearnet
>>> gearnet.solve("differential", speeds={"left": 90, "right": 110}).speeds["cage"]
Fraction(100, 1)
"""

from importlib import import_module
from typing import TYPE_CHECKING

from gearnet.errors import GearnetError, InputError, TrainError
from gearnet.outputs import connect as _connect_outputs

if TYPE_CHECKING:
    from gearnet.checking.verdict import Verdict, check
    from gearnet.drawing.views import draw
    from gearnet.equations.system import Constraints, constraints, graph
    from gearnet.exporting.export import export
    from gearnet.exporting.result import Export
    from gearnet.files.picture import Picture
    from gearnet.mechanics.solution import Solution
    from gearnet.mechanics.solve import solve
    from gearnet.reporting.report import Report, report
    from gearnet.search.atlas.find import Atlas, atlas
    from gearnet.search.design.find import design
    from gearnet.search.design.results import Design, Designs
    from gearnet.search.synthesis.find import synthesize
    from gearnet.search.synthesis.gearbox import Gearbox
    from gearnet.search.synthesis.results import Gearboxes
    from gearnet.studies.explain.worked import Explanation, explain
    from gearnet.studies.formula.cases import formula
    from gearnet.studies.formula.results import Formula, FormulaTable
    from gearnet.studies.isomorphism import Isomorphism, isomorphic
    from gearnet.studies.ratios import Ratios, ratios
    from gearnet.studies.shifts import Shifts, shifts
    from gearnet.studies.sweep.study import Sweep, sweep
    from gearnet.train.examples import examples
    from gearnet.train.storage import build, dumps, load, loads, save
    from gearnet.train.train import Train

__version__ = "0.1.0"

_connect_outputs()

__all__ = [
    "Atlas",
    "Constraints",
    "Design",
    "Designs",
    "Explanation",
    "Export",
    "Formula",
    "FormulaTable",
    "Gearbox",
    "Gearboxes",
    "GearnetError",
    "InputError",
    "Isomorphism",
    "Picture",
    "Ratios",
    "Report",
    "Shifts",
    "Solution",
    "Sweep",
    "Train",
    "TrainError",
    "Verdict",
    "atlas",
    "build",
    "check",
    "constraints",
    "design",
    "draw",
    "dumps",
    "examples",
    "explain",
    "export",
    "formula",
    "graph",
    "isomorphic",
    "load",
    "loads",
    "ratios",
    "report",
    "save",
    "shifts",
    "solve",
    "sweep",
    "synthesize",
]

# Names are imported on first use, so that each command pays only for what it needs.
_HOMES = {
    "search.atlas.find": ["Atlas", "atlas"],
    "checking.verdict": ["Verdict", "check"],
    "search.design.find": ["design"],
    "search.design.results": ["Design", "Designs"],
    "studies.explain.worked": ["Explanation", "explain"],
    "exporting.result": ["Export"],
    "studies.formula.cases": ["formula"],
    "studies.formula.results": ["Formula", "FormulaTable"],
    "studies.isomorphism": ["Isomorphism", "isomorphic"],
    "studies.ratios": ["Ratios", "ratios"],
    "studies.shifts": ["Shifts", "shifts"],
    "mechanics.solution": ["Solution"],
    "mechanics.solve": ["solve"],
    "studies.sweep.study": ["Sweep", "sweep"],
    "search.synthesis.find": ["synthesize"],
    "search.synthesis.gearbox": ["Gearbox"],
    "search.synthesis.results": ["Gearboxes"],
    "drawing.views": ["draw"],
    "equations.system": ["Constraints", "constraints", "graph"],
    "exporting.export": ["export"],
    "files.picture": ["Picture"],
    "reporting.report": ["Report", "report"],
    "train.examples": ["examples"],
    "train.storage": ["build", "dumps", "load", "loads", "save"],
    "train.train": ["Train"],
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"gearnet.{home}"), name)
        raise AttributeError(f"module 'gearnet' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
