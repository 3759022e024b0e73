"""What every result can do."""

from dataclasses import FrozenInstanceError
from typing import Any, ClassVar, NoReturn, Protocol


class Outputs(Protocol):
    """The ways out of a result, which later layers provide."""

    def data(self, result: "Result") -> dict[str, Any]: ...

    def text(self, result: "Result") -> str: ...

    def markdown(self, result: "Result") -> str: ...

    def latex(self, result: "Result") -> str: ...

    def plot(self, sweep: Any, columns: Any) -> Any: ...

    def save(self, sweep: Any, path: Any, columns: Any) -> None: ...

    def comparison(self, gearboxes: Any) -> str: ...

    def trade_off(self, designs: Any) -> Any: ...

    def atlas_sheet(self, atlas: Any) -> Any: ...


class Result:
    """The answer of an analysis. It prints as the command does, and `to_dict` gives its JSON."""

    presenter: ClassVar[str]
    """The module of `gearnet.present` that lays it out."""

    _outputs: ClassVar[Outputs]
    """Set when the package is imported, so that no analysis imports what prints or draws."""

    def to_dict(self) -> dict[str, Any]:
        """The result as `--json` gives it."""
        return self._outputs.data(self)

    def to_markdown(self) -> str:
        """The result as a Markdown document."""
        return self._outputs.markdown(self)

    def to_latex(self) -> str:
        """The result as a complete LaTeX document, for pdflatex."""
        return self._outputs.latex(self)

    def __repr__(self) -> str:
        return self._outputs.text(self)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise FrozenInstanceError(f"a result is immutable, so its {name} cannot be set")

    def __delattr__(self, name: str) -> NoReturn:
        raise FrozenInstanceError(f"a result is immutable, so its {name} cannot be deleted")
