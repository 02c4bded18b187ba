"""Charts with a labelled row for each value: points with intervals, and bars."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

from linkcrc.report.charts.axis import Axis, Scale, is_finite
from linkcrc.report.charts.chart import NARROW, Chart
from linkcrc.report.charts.marks import (
    ACCENT,
    INK,
    MUTED,
    SMALL,
    WHITE,
    Area,
    Disc,
    Drawing,
    Line,
    Mark,
    Text,
    box,
    shortened,
    text_width,
    wrapped,
)


@dataclass(frozen=True)
class Row:
    label: str
    value: float | None
    low: float | None = None
    high: float | None = None  # None after a `low` means that there is no upper limit
    _: KW_ONLY
    text: str = ""  # the figures in words, at the end of the row
    group: str = ""  # a heading, written wherever it changes
    colour: str = ACCENT
    strong: bool = False


@dataclass(frozen=True)
class _Rows(Chart):
    rows: Sequence[Row]
    axis: Axis

    @abstractmethod
    def _marks(self, row: Row, scale: Scale, y: float) -> list[Mark]: ...

    def _values(self) -> list[float | None]:
        return [value for row in self.rows for value in (row.value, row.low, row.high)]

    def draw(self, width: float) -> Drawing:
        labels = max(
            (text_width(row.label) * (1 + row.strong / 12) for row in self.rows), default=0
        )
        texts = max((text_width(row.text, SMALL) for row in self.rows), default=0)
        # Where there is no room beside it, each row's words stand above it.
        stacked = width <= NARROW and labels + texts > 0.45 * width
        left = 6 if stacked else min(labels, 0.33 * width) + 16
        scale = self.axis.scale(self._values(), left, width - (6 if stacked else texts + 20))
        top = 20 if any(guide.label for guide in self.axis.guides) else 4
        marks: list[Mark] = []
        y, group = float(top), ""
        for row in self.rows:
            if row.group != group:
                group, y = row.group, y + (26 if y > top else 20)
                heading = shortened(group, width * 0.92)
                marks += _on_white(Text(0, y - 9, heading, bold=True))
            room = width - text_width(row.text, SMALL) - 16 if stacked else left - 14
            lines = wrapped(row.label, room / (1 + row.strong / 12))
            extra = 14 * (len(lines) - 1)
            marks += _words(row, lines, y + 12, width)
            y += extra + (36 if stacked else 24)
            marks += self._marks(row, scale, y - (9 if stacked else 12 + extra / 2))
        behind = scale.along_bottom(top, y + 2, width) + scale.upright_guides(top, y + 2, width)
        return Drawing(width, y + 44, behind + marks)


@dataclass(frozen=True)
class Intervals(_Rows):
    """A forest plot. An arrow marks an interval that runs off the axis."""

    def _marks(self, row: Row, scale: Scale, y: float) -> list[Mark]:
        marks: list[Mark] = []
        if is_finite(row.low):
            high = row.high if is_finite(row.high) else float("inf")
            marks.append(Line([(scale(row.low), y), (scale(high), y)], row.colour, width=2))
            marks += [_arrow(scale.end, y, 1, row.colour)] if high > scale.high else []
            marks += [_arrow(scale.start, y, -1, row.colour)] if row.low < scale.low else []
        if is_finite(row.value) and scale.low <= row.value <= scale.high:
            marks.append(
                Disc(scale(row.value), y, 6 if row.strong else 4.5, row.colour, edge=WHITE)
            )
        return marks


@dataclass(frozen=True)
class Bars(_Rows):
    """Bars that run to either side from `low`, or from zero."""

    def _values(self) -> list[float | None]:
        return [0, *super()._values()]

    def _marks(self, row: Row, scale: Scale, y: float) -> list[Mark]:
        if not is_finite(row.value):
            return []
        start, end = sorted((scale(row.low or 0), scale(row.value)))
        return [box(start, y - 6, max(end - start, 1), 12, row.colour)]


@dataclass(frozen=True)
class Shares(_Rows):
    """Pale bars from zero with whiskers, which show an interval too narrow for a dot."""

    def _marks(self, row: Row, scale: Scale, y: float) -> list[Mark]:
        if not is_finite(row.value):
            return []
        end = scale(row.value)
        marks: list[Mark] = [box(scale.start, y - 7, end - scale.start, 14, row.colour, 0.4)]
        if is_finite(row.low) and is_finite(row.high):
            low, high = scale(row.low), scale(row.high)
            marks.append(Line([(low, y), (high, y)], width=1.25))
            marks += [Line([(x, y - 3.5), (x, y + 3.5)], width=1.25) for x in (low, high)]
        return marks


def _words(row: Row, lines: Sequence[str], y: float, width: float) -> list[Mark]:
    colour, middle = INK if row.strong else MUTED, y + 7 * (len(lines) - 1)
    texts = [Text(0, y + 14 * at, line, bold=row.strong) for at, line in enumerate(lines)]
    texts.append(Text(width, middle, row.text, anchor="end", size=SMALL, colour=colour))
    return [mark for text in texts for mark in _on_white(text)]


def _arrow(x: float, y: float, way: int, colour: str) -> Area:
    return Area([(x + 4 * way, y), (x - 4 * way, y - 4), (x - 4 * way, y + 4)], colour)


def _on_white(text: Text) -> list[Mark]:
    """Text with the grid behind it blanked."""
    if not text.text:
        return []
    width = text_width(text.text, text.size) * (1.06 if text.bold else 1)
    left = text.x - width if text.anchor == "end" else text.x
    return [box(left, text.y - 7, width, 14, WHITE), text]
