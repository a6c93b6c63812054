"""
Times a sweep of the campus in ../shared/benchmarks against the same points as separate runs, and compares their costs.

    python3 benchmarks/sweep/run.py [--case FILE] [--key KEY --low A --high B] [--points N] dotnet artifacts/cli/Meshwatt.Cli.dll

Nothing is kept between runs. It exits with 1 if a plan fails a check or misses the gap, if the two costs of a point are further apart than the gap,
if either is below the other's bound, or if the sweep takes more than half the time of the separate runs.
"""
import argparse
import json
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

CAMPUS = Path(__file__).absolute().parents[2].parent / "shared" / "benchmarks" / "campus.yaml"
MOST_SHARE = 0.5
ROUNDING = 1e-6

Result = dict[str, Any]


def timed(command: list[str]) -> tuple[Result, float]:
    start = time.perf_counter()
    done = subprocess.run(command, stdout=subprocess.PIPE, check=True)
    return json.loads(done.stdout), time.perf_counter() - start


def faults(swept: Result, alone: Result, gap: float) -> list[str]:
    found = []
    for name, plan, other in (("swept", swept, alone), ("alone", alone, swept)):
        found += [f"{name}: {check} failed" for check in ("audit", "ac") if not plan.get(check, {"passed": True})["passed"]]
        if plan["status"] != "optimal":
            found.append(f"{name}: gap missed")
        if other["bound"] is not None and plan["cost"]["total"] < other["bound"] - ROUNDING * abs(other["bound"]):
            found.append(f"{name}: below the other's bound")
    costs = [swept["cost"]["total"], alone["cost"]["total"]]
    if max(costs) - min(costs) > (gap + ROUNDING) * max(map(abs, costs)):
        found.append("further apart than the gap")
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--case", default=str(CAMPUS))
    parser.add_argument("--key", default="fuels.gas.price")
    parser.add_argument("--low", default="0.02")
    parser.add_argument("--high", default="0.058")
    parser.add_argument("--points", type=int, default=20)
    parser.add_argument("--gap", type=float, default=0.01)
    parser.add_argument("--threads", default="2")
    parser.add_argument("meshwatt", nargs="+")
    given = parser.parse_args()
    options = [given.case, "--json", "--quiet", "--gap", str(given.gap), "--threads", given.threads]

    sweep, together = timed([*given.meshwatt, "sweep", *options, "--vary", f"{given.key}={given.low}..{given.high}/{given.points}"])
    print(f"The sweep took {together:.1f} s.\n\n| {given.key} | Swept, s | Alone, s | Swept | Alone | Difference | Verdict |\n|---|--:|--:|--:|--:|--:|---|", flush=True)
    apart, failed = 0.0, False
    for swept in sweep["runs"]:
        value = swept["set"][given.key]
        if swept["status"] == "failed":
            sys.exit(f"The sweep has no plan at {value}: {swept['error']}")
        alone, seconds = timed([*given.meshwatt, "plan", *options, "--set", f"{given.key}={value}"])
        found, one, other = faults(swept, alone, given.gap), swept["cost"]["total"], alone["cost"]["total"]
        apart, failed = apart + seconds, failed or bool(found)
        print(f"| {value} | {swept['seconds']:.1f} | {seconds:.1f} | {one:,.0f} | {other:,.0f} | {one / other - 1:+.3%} | {'; '.join(found) or 'same'} |", flush=True)
    is_met = together <= MOST_SHARE * apart
    print(f"\nThe sweep took {together:.1f} s, which is {together / apart:.0%} of the {apart:.1f} s of {given.points} separate runs: {'met' if is_met else 'missed'}.")
    return int(failed or not is_met)


if __name__ == "__main__":
    sys.exit(main())
