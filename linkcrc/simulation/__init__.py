"""Invented lists with known truth, and the scoring of a linkage against the truth."""

from linkcrc.simulation.lists import Simulation, simulate

__all__ = ["Simulation", "simulate"]
