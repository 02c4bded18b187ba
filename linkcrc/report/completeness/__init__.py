"""The report of a capture-recapture study, made from the content of results.json alone."""

from linkcrc.report.completeness.outline import report_page

__all__ = ["report_page"]
