"""Draws time and memory against the size of the case, on logarithmic axes."""
import math
from collections.abc import Callable
from dataclasses import dataclass
from html import escape

WIDTH, PLOT_WIDTH, PLOT_HEIGHT, TOP = 900, 360, 280, 44
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#7b4fa3", "#555555"]


@dataclass(frozen=True)
class Point:
    node_steps: int
    seconds: float
    megabytes: float
    is_proved: bool


class Axis:
    def __init__(self, values: list[float], start: float, end: float) -> None:
        low = math.floor(math.log10(min(values)))
        self.decades = range(low, max(low + 1, math.ceil(math.log10(max(values)))) + 1)
        self.start, self.end = start, end

    def at(self, value: float) -> float:
        return round(self.start + (self.end - self.start) * (math.log10(value) - self.decades[0]) / (len(self.decades) - 1), 1)

    def ticks(self) -> list[tuple[float, str]]:
        return [(self.at(10**power), f"{10 ** (power - 6)}M" if power >= 6 else f"{10**power:,}") for power in self.decades]


def text(x: float, y: float, words: str, anchor: str = "start", weight: str = "normal") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" font-weight="{weight}">{escape(words)}</text>'


def dot(x: float, y: float, colour: str, is_filled: bool = True) -> str:
    return f'<circle cx="{x}" cy="{y}" r="4" stroke="{colour}" stroke-width="2" fill="{colour if is_filled else "white"}"/>'


def panel(title: str, left: int, series: dict[str, list[Point]], value: Callable[[Point], float]) -> list[str]:
    points, right, bottom = [point for line in series.values() for point in line], left + PLOT_WIDTH, TOP + PLOT_HEIGHT
    x, y = Axis([point.node_steps for point in points], left, right), Axis([value(point) for point in points], bottom, TOP)
    parts = [text(left, TOP - 18, title, weight="bold"), text((left + right) / 2, bottom + 40, "Nodes × steps", "middle")]
    for at, label in x.ticks():
        parts += [f'<path d="M{at} {TOP}V{bottom}" stroke="#ddd"/>', text(at, bottom + 18, label, "middle")]
    for at, label in y.ticks():
        parts += [f'<path d="M{left} {at}H{right}" stroke="#ddd"/>', text(left - 8, at + 4, label, "end")]
    for line, colour in zip(series.values(), COLOURS):
        places = [(x.at(point.node_steps), y.at(value(point))) for point in line]
        parts.append(f'<polyline points="{" ".join(f"{a},{b}" for a, b in places)}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts += [dot(*place, colour, point.is_proved) for place, point in zip(places, line)]
    return parts


def draw(series: dict[str, list[Point]]) -> str:
    parts = panel("Seconds, start-up included", 64, series, lambda point: point.seconds) + panel("Peak memory, MB", 510, series, lambda point: point.megabytes)
    legend = [(name, colour, True) for name, colour in zip(series, COLOURS)]
    if not all(point.is_proved for line in series.values() for point in line):
        legend.append(("Ended before the gap was proved", COLOURS[-1], False))
    y = TOP + PLOT_HEIGHT + 50
    for name, colour, is_filled in legend:
        y += 20
        parts += [dot(68, y - 4, colour, is_filled), text(82, y, name)]
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {y + 16}" role="img" font-family="sans-serif" font-size="13" fill="#222">',
        "<title>How time and memory grow with the size of a case</title>", '<rect width="100%" height="100%" fill="white"/>', *parts, "</svg>", "",
    ])
