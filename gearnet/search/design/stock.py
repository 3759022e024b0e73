"""A stock of gears, such as the change gears of a lathe, from which each can be used once."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from gearnet import limits
from gearnet.errors import InputError, counted, listed
from gearnet.search.design.choices import whole_range
from gearnet.search.design.rows import Rows
from gearnet.train.train import Train


class Stock(NamedTuple):
    gears: tuple[str, ...]
    """The gears of the train that are drawn from it."""
    entries: tuple[int, ...]
    """Its tooth counts in rising order, each as often as it is in stock."""

    def filter(self, rows: Rows) -> Rows:
        """The candidates that use no count more often than it is in stock."""
        in_stock = np.bincount(self.entries)
        enough = np.ones(len(rows), bool)
        for place, gear in enumerate(self.gears):
            earlier_uses = np.zeros(len(rows), np.int64)
            for earlier in self.gears[:place]:
                earlier_uses += rows[earlier] == rows[gear]
            enough &= earlier_uses < in_stock[rows[gear]]
        return rows.where(enough)


def stock_entries(items: Sequence[Any]) -> list[int]:
    """The tooth counts of a list, in which an item may be a range."""
    entries: list[int] = []
    for item in items:
        entries += whole_range("stock", item, limits.TEETH)
        if len(entries) > limits.DESIGN_STOCK:
            fault = f"stock: it has more than {limits.DESIGN_STOCK:,} gears"
            raise InputError(f"{fault}. Give ranges with --set instead.")
    return sorted(entries)


def read_stock(train: Train, items: Sequence[Any], gears: Sequence[str]) -> Stock:
    entries = stock_entries(items)
    if not gears:
        fault = "every gear has a --set of its own, so none is drawn from the stock"
        raise InputError(train.with_file_name(f"{fault}. Leave out a --set, or --stock."))
    if len(entries) < len(gears):
        fault = f"the stock has {counted(len(entries), 'gear')}, too few for {listed(gears)}"
        fix = "Add gears to it, or give some their teeth with --set."
        raise InputError(train.with_file_name(f"{fault}. {fix}"))
    return Stock(tuple(gears), tuple(entries))
