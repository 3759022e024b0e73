"""The sliders and the live tables of one case, and the data that drives them."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from html import escape
from typing import Any

from gearnet.algebra.elimination import ONE
from gearnet.algebra.factored import Factored
from gearnet.equations.conditions import acting_freewheels
from gearnet.exact import decimal_text, to_float
from gearnet.mechanics.solution import Solution
from gearnet.model.parts import FRAME
from gearnet.present.html import scrolling
from gearnet.present.solution import role, speed_unit
from gearnet.studies.response import Decision, Factors, NoSpeeds, Response, Tree

_REACH = 2  # a slider goes this many times as far as the highest given speed, either way
_REACH_AT_REST = 100  # in rpm
_NOT_GIVEN = "(not given: yours to choose)"


def data(found: Response | None) -> dict[str, Any]:
    """A response, or the lack of one, as JSON. `live.js` describes its form."""
    if found is None:
        return {"remark": ""}
    return _tree_data(found.tree, [*found.sources, ONE], list(found.ratios))


def _tree_data(tree: Tree, sources: Sequence[str], variators: Sequence[str]) -> dict[str, Any]:
    if isinstance(tree, NoSpeeds):
        return {"remark": tree.remark}
    if isinstance(tree, Decision):
        by_sign = {}
        for sign, branch in tree.by_sign.items():
            by_sign[sign] = _tree_data(branch, sources, variators)
        plane = [to_float(tree.plane.get(source, 0)) for source in sources]
        return {"plane": plane, "bySign": by_sign}

    def sum_data(factors: Factors) -> list[Any] | None:
        if factors is None:
            return None
        return [_factor_data(factors.get(source, Factored(0)), variators) for source in sources]

    def table_data(table: Mapping[str, Factors]) -> list[Any]:
        return [[name, sum_data(factors)] for name, factors in table.items()]

    return {
        "speeds": table_data(tree.speeds),
        "spins": table_data(tree.relative_speeds),
        "slips": table_data(tree.slips),
        "remark": tree.remark,
    }


def _factor_data(factor: Factored, variators: Sequence[str]) -> Any:
    if not factor.powers:
        return to_float(factor.scale)
    polynomials = []
    for polynomial, power in factor.powers.items():
        # Dividing by the largest coefficient keeps every number within the range of a float.
        largest = max(abs(coefficient) for _, coefficient in polynomial)
        factor = factor * Fraction(largest) ** power
        terms = []
        for monomial, coefficient in polynomial:
            places = [variators.index(name) for name in monomial]
            terms.append({"coefficient": coefficient / largest, "ratios": places})
        polynomials.append({"terms": terms, "power": power})
    return {"scale": to_float(factor.scale), "polynomials": polynomials}


def panel(solution: Solution, found: Response) -> str:
    """The sliders, a place for remarks on their positions, and the tables that follow them."""
    parts = [
        _speed_sliders(solution, found),
        _ratio_sliders(solution, found),
        '<p class="remark" role="status"></p>',
        _speed_table(solution),
        _freewheel_table(solution),
        _variator_table(solution, found),
    ]
    return "".join(parts)


def _speed_sliders(solution: Solution, found: Response) -> str:
    given = [abs(to_float(speed) or 0) for speed in found.sources.values()]
    reach = _REACH * max(given, default=0) or _REACH_AT_REST
    sliders = []
    for link, speed in found.sources.items():
        unit = speed_unit(solution.train, link)
        if speed is None:
            unit += f" {_NOT_GIVEN}"
        ends = f'min="{-reach:.3g}" max="{reach:.3g}"'
        sliders.append(_slider("source", link, "speed", speed or Fraction(0), ends, unit))
    return "".join(sliders)


def _ratio_sliders(solution: Solution, found: Response) -> str:
    parts = []
    for name, ratio in found.ratios.items():
        variator = solution.train.variators[name]
        is_given = name in solution.case.ratios
        if found.ratios_are_symbols:
            low, high = variator.range
            ends = f'min="{float(low):.15g}" max="{float(high):.15g}"'
            words = f"ratio, {variator.range_text}"
            if not is_given:
                words += f" {_NOT_GIVEN}"
            parts.append(_slider("ratio", name, "ratio", ratio, ends, words))
        else:
            setting = "as it is set" if is_given else "as an example, since it is not set"
            remark = (
                f"Variator {name} stays at {decimal_text(ratio)}, {setting}. It has no slider, "
                "because at another ratio a freewheel could change its state, or the train could "
                "lock. Give it another ratio in the case, or with --set."
            )
            parts.append(f"<p>{escape(remark)}</p>")
    return "".join(parts)


def _slider(tag: str, name: str, quantity: str, value: Fraction, ends: str, words: str) -> str:
    name = escape(name)
    shared = f'step="any" value="{to_float(value) or 0:.15g}" aria-label="{quantity} of {name}"'
    return (
        f'<div class="slider" data-{tag}="{name}"><span>{name}</span>'
        f'<input type="range" {ends} {shared}><input type="number" {shared}>'
        f"<span>{escape(words)}</span></div>"
    )


def _speed_table(solution: Solution) -> str:
    links = solution.train.links
    has_spins = any(part.on != FRAME for part in links.values())
    rows = []
    for link, part in links.items():
        name = escape(link)
        cells = f"<td>{name}</td><td>{escape(role(solution, link))}</td>"
        cells += f'<td class="number" data-speed="{name}"></td>'
        if part.on != FRAME:
            cells += f'<td class="number" data-relative="{name}"></td>'
        elif has_spins:
            cells += "<td></td>"
        rows.append(f"<tr>{cells}</tr>")
    columns = ["speed rpm", "spin on carrier"] if has_spins else ["speed rpm"]
    return _table(["link", "role"], columns, rows)


def _freewheel_table(solution: Solution) -> str:
    rows = []
    for name in map(escape, acting_freewheels(solution.train, solution.case)):
        rows.append(
            f'<tr><td>{name}</td><td data-state-of="{name}"></td>'
            f'<td class="number" data-slip-of="{name}"></td></tr>'
        )
    return _table(["freewheel", "state"], ["slip rpm"], rows)


def _variator_table(solution: Solution, found: Response) -> str:
    """The variators whose ratios follow from the speeds."""
    rows = []
    for name, variator in solution.train.variators.items():
        if name not in found.ratios:
            first, second = map(escape, variator.links)
            rows.append(
                f"<tr><td>{escape(name)}</td><td>{variator.range_text}</td>"
                f'<td class="number" data-speed-of="{first}" data-over="{second}"></td></tr>'
            )
    return _table(["variator", "range"], ["ratio"], rows)


def _table(word_columns: Sequence[str], number_columns: Sequence[str], rows: Sequence[str]) -> str:
    if not rows:
        return ""
    headers = [f"<th>{header}</th>" for header in word_columns]
    headers += [f'<th class="number">{header}</th>' for header in number_columns]
    return scrolling(f"<tr>{''.join(headers)}</tr>", "".join(rows))
