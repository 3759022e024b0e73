"""Connects results to the layers that print and plot them. Each is imported on first use."""

from typing import Any

from gearnet.result import Result


class _LaterLayers:
    def data(self, result: Result) -> dict[str, Any]:
        from gearnet.present import data_of

        return data_of(result)

    def text(self, result: Result) -> str:
        from gearnet.present import text_of

        return text_of(result)

    def markdown(self, result: Result) -> str:
        from gearnet.present import markdown_of

        return markdown_of(result)

    def latex(self, result: Result) -> str:
        from gearnet.present import latex_of

        return latex_of(result)

    def plot(self, sweep: Any, columns: Any) -> Any:
        from gearnet.drawing.plots import plot

        return plot(sweep, columns)

    def save(self, sweep: Any, path: Any, columns: Any) -> None:
        from gearnet.drawing.plots import save

        save(sweep, path, columns)

    def comparison(self, gearboxes: Any) -> str:
        from gearnet.reporting.comparison import comparison

        return comparison(gearboxes)

    def trade_off(self, designs: Any) -> Any:
        from gearnet.drawing.trade_off import trade_off

        return trade_off(designs)

    def atlas_sheet(self, atlas: Any) -> Any:
        from gearnet.drawing.atlas import sheet

        return sheet(atlas).picture(None)


def connect() -> None:
    Result._outputs = _LaterLayers()
