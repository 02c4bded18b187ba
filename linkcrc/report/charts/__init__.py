"""Charts, each described once and drawn as SVG or as a matplotlib figure."""

from linkcrc.report.charts.axis import Axis, Guide
from linkcrc.report.charts.chart import Chart
from linkcrc.report.charts.curves import Curves, Series
from linkcrc.report.charts.rows import Bars, Intervals, Row, Shares

__all__ = ["Axis", "Bars", "Chart", "Curves", "Guide", "Intervals", "Row", "Series", "Shares"]
