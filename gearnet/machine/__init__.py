"""Sizes and positions of gears. Formulas take single numbers or NumPy arrays alike."""
