"""
Plans generated cases of growing size, one after the other, prints a table, and draws how time and memory grow.

    python3 benchmarks/scale/ladder.py [--ladder NAME ...] [--time-limit SECONDS] [--budget SECONDS] [--out FOLDER] dotnet artifacts/cli/Meshwatt.Cli.dll

The ladders are climbed in turn, a rung at a time. One ends at its first missed gap, and no rung starts that might overrun the budget.
FOLDER gets scale.svg and scale.json. Ladders that are not run keep their figures there, so each may be measured by itself.
It fails where a plan fails its audit or its AC check, or a run gives no plan. A missed time is only reported.
"""
import argparse
import json
import sys
import tempfile
import time
from dataclasses import asdict, dataclass
from itertools import zip_longest
from pathlib import Path

import chart
from generate import Size, generate

sys.path.append(str(Path(__file__).absolute().parents[1]))
from run import ROOT, measure  # noqa: E402


@dataclass(frozen=True)
class Ladder:
    title: str
    gap: float
    sizes: list[Size]


LADDERS = {
    "nodes": Ladder("More and more nodes, 36 days", 0.02, [Size(nodes) for nodes in (10, 30, 100, 300, 1000)]),
    "steps": Ladder("10 nodes, 36 days to a year of quarter hours", 0.02, [Size(10), Size(10, 120), Size(10, 365), Size(10, 365, 15)]),
    "building": Ladder("One building, 36 days to a year of quarter hours", 0.001, [Size(1), Size(1, 365), Size(1, 365, 15)]),
    "year": Ladder("30 to 1,000 nodes, a year of quarter hours", 0.02, [Size(nodes, 365, 15) for nodes in (30, 100, 300, 1000)]),
}


def climb(size: Size, gap: float, given: argparse.Namespace) -> tuple[chart.Point, bool]:
    """Prints the case's row, and gives its point and whether it has a sound plan."""
    options = ["--json", "--quiet", "--gap", str(gap), "--time-limit", str(given.time_limit), "--threads", given.threads, "--method", given.method]
    with tempfile.TemporaryDirectory() as folder:
        result, seconds, megabytes = measure([*given.meshwatt, "plan", str(generate(Path(folder), size, given.seed)), *options], 2 * given.time_limit + 10)
    faults = ["no plan"] if result is None else [f"{check} failed" for check in ("audit", "ac") if not result[check]["passed"]]
    is_proved = result is not None and not faults and result["status"] == "optimal"
    figures = " | " if result is None else f"{result['cost']['total']:,.0f} | " + ("none" if result["gap"] is None else f"{result['gap']:.2%}")
    verdict = "; ".join(faults) or f"{'proved' if is_proved else 'missed'} {gap:.1%}"
    print(f"| {size} | {size.steps:,} | {seconds:.1f} | {megabytes:,.0f} | {figures} | {verdict} |", flush=True)
    return chart.Point(size.nodes * size.steps, round(seconds, 2), round(megabytes), is_proved), not faults


def publish(folder: Path, measured: dict[str, list[chart.Point]]) -> None:
    kept = folder / "scale.json"
    figures = (json.loads(kept.read_text()) if kept.exists() else {}) | {name: [asdict(point) for point in points] for name, points in measured.items() if points}
    folder.mkdir(parents=True, exist_ok=True)
    kept.write_text(json.dumps(figures, indent=2) + "\n")
    series = {f"{ladder.title}, to a gap of {ladder.gap:.1%}": [chart.Point(**point) for point in figures[name]] for name, ladder in LADDERS.items() if name in figures}
    (folder / "scale.svg").write_text(chart.draw(series), encoding="utf-8")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--ladder", action="append", choices=LADDERS, help="default: all but year")
    parser.add_argument("--rungs", type=int, help="only so many of each ladder")
    parser.add_argument("--time-limit", type=float, default=60, help="for each case (default 60)")
    parser.add_argument("--budget", type=float, help="for all of them (default five time limits)")
    parser.add_argument("--threads", default="2")
    parser.add_argument("--method", default="auto")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--out", type=Path, default=ROOT / "artifacts" / "scale")
    parser.add_argument("meshwatt", nargs="+")
    given = parser.parse_args()
    last_start = time.monotonic() + (given.budget or 5 * given.time_limit) - given.time_limit
    measured: dict[str, list[chart.Point]] = {name: [] for name in given.ladder or LADDERS if given.ladder or name != "year"}
    done: dict[tuple[Size, float], tuple[chart.Point, bool]] = {}
    print("| Case | Steps | Seconds | MB | Cost | Gap | Verdict |\n|---|--:|--:|--:|--:|--:|---|")
    for sizes in zip_longest(*(LADDERS[name].sizes[: given.rungs] for name in measured)):
        for (name, points), size in zip(measured.items(), sizes):
            if size is None or not all(point.is_proved for point in points):
                continue
            if done and time.monotonic() > last_start:
                print(f"| {size} | {size.steps:,} | | | | | not run: raise --budget |")
                continue
            rung = size, LADDERS[name].gap
            done[rung] = done.get(rung) or climb(*rung, given)
            points.append(done[rung][0])
            publish(given.out, measured)
    print(f"\nThe chart is {given.out / 'scale.svg'}.")
    return int(not all(is_sound for _, is_sound in done.values()))


if __name__ == "__main__":
    sys.exit(main())
