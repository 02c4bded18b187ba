"""The study file, and the run that joins the stages."""

from linkcrc.study.interface import link, run
from linkcrc.study.result import Result

__all__ = ["Result", "link", "run"]
