"""The report of a capture-recapture study, made from the content of results.json alone."""

from linkcrc.report.completeness.outline import FIGURE_FILES, report_page

__all__ = ["FIGURE_FILES", "report_page"]
