"""Fixes for what `check` finds. Each is applied and checked before it is offered."""
