"""A made-up year of weather, building loads and PV yield. Every step length is averaged from the same quarter hours."""
import math
import random
from dataclasses import dataclass
from datetime import date, timedelta

DATES = [date(2017, 1, 1) + timedelta(day) for day in range(365)]
QUARTERS = 96
LATITUDE, TILT = math.radians(38), math.radians(25)


@dataclass(frozen=True)
class Use:
    name: str
    share: float  # Of a feeder's nodes.
    power_factor: float
    idle: float  # The load outside the busy hours, as a share of that within them.
    busy: tuple[tuple[float, float], ...]
    weekend: float  # How busy a weekend is, beside a weekday.
    cooling: float  # The load added by each degree above 20 °C.
    heating: float  # And by each below 10 °C.


USES = [
    Use("homes", 0.45, 0.97, 0.4, ((6.5, 8.5), (17, 22.5)), 1.1, 0.04, 0.02),
    Use("office", 0.15, 0.94, 0.3, ((7.5, 18),), 0.1, 0.035, 0.01),
    Use("shop", 0.15, 0.93, 0.2, ((9, 20.5),), 1.0, 0.03, 0.01),
    Use("school", 0.05, 0.95, 0.2, ((7.5, 15.5),), 0.05, 0.025, 0.015),
    Use("supermarket", 0.08, 0.9, 0.6, ((6, 22),), 1.0, 0.02, 0),
    Use("workshop", 0.12, 0.87, 0.15, ((6, 12), (12.75, 17)), 0.2, 0.01, 0.005),
]


def wander(rng: random.Random, count: int, memory: float) -> list[float]:
    """Noise of deviation 1, in which each value keeps a share of the one before."""
    values = [rng.gauss(0, 1)]
    while len(values) < count:
        values.append(memory * values[-1] + math.sqrt(1 - memory**2) * rng.gauss(0, 1))
    return values


def logistic(value: float) -> float:
    return 1 / (1 + math.exp(-value))


class Year:
    def __init__(self, seed: int) -> None:
        self.seed = seed
        rng = random.Random(f"{seed} weather")
        self.times = [(day, (quarter + 0.5) / 4) for day in range(len(DATES)) for quarter in range(QUARTERS)]
        self.spells, self.clouds = wander(rng, len(self.times), 0.997), wander(rng, len(self.times), 0.985)
        self.celsius = [
            15 + 10 * math.cos(2 * math.pi * (day - 200) / 365) + 5 * math.cos(2 * math.pi * (hour - 15) / 24) + 3 * spell for (day, hour), spell in zip(self.times, self.spells)
        ]

    def pv(self) -> list[float]:
        """In kW per kW, for panels that face south."""
        yields = []
        for (day, hour), cloud, celsius in zip(self.times, self.clouds, self.celsius):
            declination, turn = math.radians(23.45) * math.sin(2 * math.pi * (day - 80) / 365), math.pi * (hour - 12) / 12
            height, facing = (math.sin(angle) * math.sin(declination) + math.cos(angle) * math.cos(declination) * math.cos(turn) for angle in (LATITUDE, LATITUDE - TILT))
            beam = 1.353 * 0.7 ** (height**-0.678) if height > 0.01 else 0
            yields.append(0.86 * beam * (max(facing, 0) + 0.1) * (0.15 + 0.85 * logistic(2 * cloud + 2)) * (1 - 0.004 * (celsius - 10)))
        return yields

    def load(self, use: Use, variant: int) -> list[float]:
        """With a peak of 1. Variants keep other hours and have other noise."""
        rng = random.Random(f"{self.seed} {use.name} {variant}")
        late = rng.uniform(-0.75, 0.75)
        busy = {hour: sum(logistic(3 * (hour - late - start)) * logistic(3 * (end + late - hour)) for start, end in use.busy) for _, hour in self.times[:QUARTERS]}
        loads = []
        for (day, hour), celsius, noise in zip(self.times, self.celsius, wander(rng, len(self.times), 0.8)):
            activity = use.idle + (1 - use.idle) * busy[hour] * (use.weekend if DATES[day].weekday() >= 5 else 1)
            loads.append(activity * (1 + use.cooling * max(celsius - 20, 0) + use.heating * max(10 - celsius, 0)) * math.exp(0.04 * noise))
        peak = max(loads)
        return [load / peak for load in loads]


def averaged(quarters: list[float], step_minutes: int) -> list[float]:
    count = step_minutes // 15
    return [sum(quarters[first : first + count]) / count for first in range(0, len(quarters), count)]


def sampled_days(quarters: list[float], per_month: int) -> list[tuple[date, float]]:
    """Each month's peak day, and evenly spaced weekdays and weekend days that stand for the rest."""
    peaks = {day: max(quarters[i * QUARTERS : (i + 1) * QUARTERS]) for i, day in enumerate(DATES)}
    chosen: list[tuple[date, float]] = []
    for month in range(1, 13):
        *rest, peak = sorted((day for day in DATES if day.month == month), key=peaks.__getitem__)
        weekends, weekdays = (sorted(day for day in rest if (day.weekday() >= 5) == is_weekend) for is_weekend in (True, False))
        of_weekends = max(1, round((per_month - 1) * len(weekends) / len(rest)))
        chosen.append((peak, 1))
        for days, count in ((weekends, of_weekends), (weekdays, per_month - 1 - of_weekends)):
            chosen += [(days[int((i + 0.5) * len(days) / count)], len(days) / count) for i in range(count)]
    return sorted(chosen)
