"""The types of a sweep's values."""

from typing import Any, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
"""Values that broadcast over the grid, or over some of its points. It may have no dimensions."""
