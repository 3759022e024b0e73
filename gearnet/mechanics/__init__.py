"""One train at one operating point: its speeds, loads, losses, inertia and lost motion."""
