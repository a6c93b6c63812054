"""
Writes a made-up case of any size, with its profiles, as FOLDER/case.yaml. The same options give the same files.

    python3 benchmarks/scale/generate.py FOLDER --nodes 300                 # 36 days, candidates at 30 nodes
    python3 benchmarks/scale/generate.py FOLDER --nodes 1 --days 365        # one building with PV and a battery, every hour
    python3 benchmarks/scale/generate.py FOLDER --nodes 1000 --days 365 --step-minutes 15

A feeder is feasible with nothing bought. With --growth its loads outgrow it, so the plan must relieve it, and may find that it cannot.
"""
import argparse
import csv
import random
from dataclasses import dataclass
from pathlib import Path

import feeder
from profiles import DATES, USES, Use, Year, averaged, sampled_days

BUILDING_KW = 500

PRICES = """\
finance: {discount_rate: 0.06}
tariffs:
  commercial:
    energy:
      - {rate: 0.19, months: [6, 7, 8, 9], days: weekdays, hours: [14, 20]}
      - {rate: 0.115, days: weekdays, hours: [8, 21]}
      - {rate: 0.08}
    demand:
      - {rate: 13}
      - {rate: 16, months: [6, 7, 8, 9], days: weekdays, hours: [14, 20]}
    export: 0.03
grid: {tariff: commercial, co2_kg_per_kwh: 0.35}
fuels:
  gas: {price: 0.032, co2_kg_per_kwh: 0.181}
technologies:
  pv: {type: pv, yield: {file: profiles.csv, column: pv}, cost_fixed: 15000, cost_per_kw: 1300, om_per_kw_year: 17, lifetime: 25}
  battery: {type: battery, charge_efficiency: 0.95, discharge_efficiency: 0.95, min_soc: 0.1, c_rate: 0.5, cost_fixed: 20000, cost_per_kwh: 380, om_per_kwh: 0.002, lifetime: 12}"""
ENGINE = "  engine: {type: generator, fuel: gas, efficiency: 0.34, unit_kw: 250, cost_per_kw: 2400, om_per_kwh: 0.02, lifetime: 20}"


@dataclass(frozen=True)
class Size:
    nodes: int
    days: int = 36
    step_minutes: int = 60
    candidates: int | None = None  # At how many nodes; a tenth of them unless given.
    growth: float = 0

    def __post_init__(self) -> None:
        if self.nodes < 1 or not 0 <= (self.candidates or 0) <= max(1, self.nodes - 1):
            raise ValueError("there must be a node, and fewer nodes with candidates than nodes, since the substation has none")
        if self.days not in (*range(36, 337, 12), len(DATES)):
            raise ValueError("the days must be 365, or a multiple of 12 from 36 to 336")
        if self.step_minutes not in (15, 30, 60):
            raise ValueError("a step must be 15, 30 or 60 minutes")

    @property
    def steps(self) -> int:
        return self.days * 24 * 60 // self.step_minutes

    def __str__(self) -> str:
        return f"{'One building' if self.nodes == 1 else f'{self.nodes:,} nodes'}, {self.days} days of {self.step_minutes} minutes"


def column(use: Use, variant: int) -> str:
    return f"{use.name}-{variant + 1}"


def load_of(node: feeder.Node, growth: float) -> str:
    series = f"{{file: profiles.csv, column: {column(node.use, node.variant)}, scale: {node.peak_kw * (1 + growth):.2f}}}"
    return f"loads: {{electricity: {series}}}, power_factor: {node.use.power_factor}"


def feeder_lines(nodes: list[feeder.Node], size: Size, seed: int) -> list[str]:
    """The largest loads get the candidates."""
    rng = random.Random(f"{seed} candidates")
    hosts = sorted(range(1, len(nodes)), key=lambda i: -nodes[i].peak_kw)[: max(1, size.nodes // 10) if size.candidates is None else size.candidates]
    offers = {i: f", candidates: {{pv: {{max_kw: {50 * rng.randint(3, 20)}}}, battery: {{}}, engine: {{max_units: 2}}}}" for i in hosts}
    lines = [ENGINE, "nodes:", "  n0: {}", *(f"  n{i}: {{{load_of(node, size.growth)}{offers.get(i, '')}}}" for i, node in enumerate(nodes) if i)]
    lines += ["network:", f"  kv: {feeder.KV}", "  voltage: [0.95, 1.05]", "  lines:"]
    for i, node in enumerate(nodes[1:], 1):
        wire = node.conductor
        lines.append(f"    - {{from: n{node.parent}, to: n{i}, length_m: {node.length_m:.1f}, r_ohm_per_km: {wire.r_ohm_per_km}, x_ohm_per_km: {wire.x_ohm_per_km}, amps: {wire.amps}}}")
    return lines


def write_csv(path: Path, columns: dict[str, list[str]]) -> None:
    with path.open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([list(columns), *zip(*columns.values())])


def generate(folder: Path, size: Size, seed: int) -> Path:
    if size.nodes == 1:
        loads = [feeder.Node(0, next(use for use in USES if use.name == "office"), 0, BUILDING_KW, 0)]
        site = ["nodes:", f"  building: {{{load_of(loads[0], size.growth)}, candidates: {{pv: {{max_kw: {BUILDING_KW}}}, battery: {{}}}}}}"]
    else:
        nodes = feeder.build(size.nodes, seed)
        loads, site = nodes[1:], feeder_lines(nodes, size, seed)

    year, peaks = Year(seed), dict.fromkeys(((node.use, node.variant) for node in loads), 0.0)
    for node in loads:
        peaks[node.use, node.variant] += node.peak_kw
    shapes = {column(*kind): year.load(*kind) for kind in peaks}
    folder.mkdir(parents=True, exist_ok=True)
    write_csv(folder / "profiles.csv", {name: [f"{value:.4f}" for value in averaged(values, size.step_minutes)] for name, values in {**shapes, "pv": year.pv()}.items()})
    if size.days < len(DATES):
        days = sampled_days([sum(kw * share for kw, share in zip(peaks.values(), shares)) for shares in zip(*shapes.values())], size.days // 12)
        write_csv(folder / "days.csv", {"date": [str(day) for day, _ in days], "weight": [f"{weight:.9g}" for _, weight in days]})

    time = f"time: {{start: {DATES[0]}, step_minutes: {size.step_minutes}, days: {'days.csv' if size.days < len(DATES) else 'all'}}}"
    case = folder / "case.yaml"
    case.write_text("\n".join([f"# Made up by benchmarks/scale/generate.py from seed {seed}.", "format: 1", f"name: {size}", time, PRICES, *site, ""]))
    return case


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--nodes", type=int, required=True, help="the substation included; 1 gives one building")
    parser.add_argument("--days", type=int, default=36, help="365, or a multiple of 12 (default 36)")
    parser.add_argument("--step-minutes", type=int, default=60, help="15, 30 or 60 (default)")
    parser.add_argument("--candidates", type=int, help="at how many nodes (default a tenth)")
    parser.add_argument("--growth", type=float, default=0, help="the share by which loads exceed what the feeder was built for")
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    try:
        size = Size(given.nodes, given.days, given.step_minutes, given.candidates, given.growth)
    except ValueError as mistake:
        parser.error(str(mistake))
    print(generate(given.folder, size, given.seed))


if __name__ == "__main__":
    main()
