"""Torques, losses, forces and power flow, from the transpose of the rows that give the speeds."""
