"""A made-up radial feeder that keeps its ratings and voltages even with every load at its own peak at once."""
import math
import random
from dataclasses import dataclass

from profiles import USES, Use

KV = 12.47
LOWEST_VOLTAGE = 0.952
VARIANTS = 3

# More nodes draw one feeder in more detail, as in a utility's model; they do not load it beyond this.
MOST_KW, MEAN_KW = 9000, 250


@dataclass(frozen=True)
class Conductor:
    amps: int
    r_ohm_per_km: float
    x_ohm_per_km: float


# Round figures for overhead aluminium, from a lateral's to a trunk's.
CONDUCTORS = [Conductor(140, 1.6, 0.5), Conductor(230, 0.7, 0.46), Conductor(340, 0.37, 0.43), Conductor(530, 0.19, 0.39), Conductor(730, 0.12, 0.36)]
MOST_LOADING = 0.75


@dataclass
class Node:
    """A load, and the line to it from its parent. Node 0 is the substation, and a parent comes before its children."""

    parent: int
    use: Use
    variant: int
    peak_kw: float
    length_m: float
    conductor: Conductor = CONDUCTORS[0]

    @property
    def kva(self) -> complex:
        return self.peak_kw * complex(1, math.tan(math.acos(self.use.power_factor)))


def parents(count: int, rng: random.Random) -> list[int]:
    """A trunk, with laterals that leave it or each other."""
    found = [0, *range(min(count - 1, round(1.5 * math.sqrt(count))))]
    trunk = len(found)
    while len(found) < count:
        found.append(rng.randrange(1, trunk if rng.random() < 0.5 else len(found)))
        found += range(len(found) - 1, len(found) - 1 + rng.randrange(round(math.sqrt(count))))
    return found[:count]


def totals_below(nodes: list[Node], own: list[complex]) -> list[complex]:
    totals = list(own)
    for i in range(len(nodes) - 1, 0, -1):
        totals[nodes[i].parent] += totals[i]
    return totals


def lowest_voltage(nodes: list[Node]) -> float:
    """By a backward and forward sweep of the AC equations, per unit of 1 kVA."""
    voltages = [1 + 0j] * len(nodes)
    for _ in range(12):
        currents = totals_below(nodes, [(node.kva / voltage).conjugate() for node, voltage in zip(nodes, voltages)])
        for i, node in enumerate(nodes[1:], 1):
            ohms = complex(node.conductor.r_ohm_per_km, node.conductor.x_ohm_per_km) * node.length_m / 1000
            voltages[i] = voltages[node.parent] - currents[i] * ohms / (1000 * KV**2)
    return min(map(abs, voltages))


def build(count: int, seed: int) -> list[Node]:
    rng = random.Random(f"{seed} feeder")
    nodes = [
        Node(parent, rng.choices(USES, [use.share for use in USES])[0], rng.randrange(VARIANTS), rng.lognormvariate(0, 0.9) if i else 0, rng.uniform(10, 30))
        for i, parent in enumerate(parents(count, rng))
    ]
    scale = min(MOST_KW, MEAN_KW * (count - 1)) / sum(node.peak_kw for node in nodes)
    for node in nodes:
        node.peak_kw = round(scale * node.peak_kw, 2)
    for node, kva in zip(nodes, totals_below(nodes, [node.kva for node in nodes])):
        node.conductor = next(each for each in CONDUCTORS if abs(kva) <= MOST_LOADING * math.sqrt(3) * KV * each.amps)

    # The drop is nearly proportional to length, so a few rounds stretch the feeder to its voltage limit.
    for _ in range(6):
        stretch = (1 - LOWEST_VOLTAGE) / (1 - lowest_voltage(nodes))
        for node in nodes:
            node.length_m *= stretch
    return nodes
