"""How far linkage error and dependence between lists would move an estimate."""

from linkcrc.sensitivity.analysis import Analysis, analyse
from linkcrc.sensitivity.error_rates import correct

__all__ = ["Analysis", "analyse", "correct"]
