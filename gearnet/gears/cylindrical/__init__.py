"""Spur and helical gears with involute teeth, and their racks, after ISO 21771."""
