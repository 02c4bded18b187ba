"""Invented lists with known truth, and the scoring of a linkage against the truth."""

from linkcrc.simulation.evaluation import Evaluation
from linkcrc.simulation.lists import Simulation, simulate
from linkcrc.simulation.scoring import evaluate

__all__ = ["Evaluation", "Simulation", "evaluate", "simulate"]
