"""
Times `meshwatt plan` on the cases of ../shared/benchmarks and on some examples, one after the other, and prints a table.
It fails where a result is outside its reference range, or fails its audit or its AC check. A missed time is only reported.

    python3 benchmarks/run.py [--only NAME ...] [--threads N] [--method whole] [--peer PYTHON] dotnet artifacts/cli/Meshwatt.Cli.dll

With --peer, the Python of an environment that has PyPSA and HiGHS, the peer then solves each shared case to the same gap.
"""
import argparse
import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).absolute().parents[1]
SHARED = ROOT.parent / "shared" / "benchmarks"
PEER_SECONDS = 1200

# Half the hospital's load is critical. The tank holds a day of its mean, 390 kW, at the engine's efficiency.
OUTAGES = [
    "goals.island_hours=72", "nodes.hospital.critical=0.5", "nodes.hospital.candidates.diesel={}", "fuels.diesel={price: 0.1, on_site_kwh: 28400}",
    "technologies.diesel={type: generator, fuel: diesel, efficiency: 0.33, emergency_only: true, cost_per_kw: 650}",
]


@dataclass(frozen=True)
class Benchmark:
    name: str
    case: Path
    gap: float
    seconds: float
    reference: tuple[float, float] | None = None  # No plan is cheaper than the first, and no bound is above the second.
    changes: tuple[str, ...] = ()
    scenario: str | None = None


BENCHMARKS = [
    Benchmark("site-year", SHARED / "site-year.yaml", 0.01, 30, (1_129_000, 1_138_000)),
    Benchmark("campus", SHARED / "campus.yaml", 0.02, 60, (2_865_000, 2_925_000)),
    Benchmark("community", SHARED / "community.yaml", 0.01, 60, (6_002_000, 6_100_000)),
    Benchmark("feeder33", SHARED / "feeder33.yaml", 0.01, 60, (1_845_000, 1_895_000)),
    Benchmark("campus-year", SHARED / "campus-year.yaml", 0.01, 300, (2_875_000, 2_970_000)),
    Benchmark("outages", SHARED / "site-year.yaml", 0.01, 300, changes=tuple(OUTAGES)),
    Benchmark("outages-without-gas", SHARED / "site-year.yaml", 0.01, 300, changes=(*OUTAGES, "fuels.gas.available_in_outage=false")),
    Benchmark("oak-view-island", ROOT / "examples/oak-view/oak-view.yaml", 0.01, 300, scenario="island"),
]


def measure(command: list[str], limit: float) -> tuple[dict[str, Any] | None, float, float]:
    """Gives the command's JSON, its seconds and its peak memory in MB."""
    with tempfile.TemporaryFile() as output:
        start = time.monotonic()
        process = subprocess.Popen(command, stdout=output)
        watchdog = threading.Timer(limit, process.kill)
        watchdog.start()
        _, status, usage = os.wait4(process.pid, 0)
        watchdog.cancel()
        output.seek(0)
        return json.load(output) if status == 0 else None, time.monotonic() - start, usage.ru_maxrss / 1024


def faults(benchmark: Benchmark, result: dict[str, Any]) -> list[str]:
    found = [f"{check} failed" for check in ("audit", "ac") if not result[check]["passed"]]
    if benchmark.reference and (result["cost"]["total"] < benchmark.reference[0] or (result["bound"] or 0) > benchmark.reference[1]):
        found.append("outside the reference range")
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", action="append", choices=[each.name for each in BENCHMARKS])
    parser.add_argument("--threads", default="2")
    parser.add_argument("--method", default="auto")
    parser.add_argument("--patience", type=float, default=2, help="the time limit, in times the target")
    parser.add_argument("--peer")
    parser.add_argument("meshwatt", nargs="+")
    arguments = parser.parse_args()
    failed = False
    print("| Case | Target | Seconds | MB | Cost | Bound | Gap | Verdict |\n|---|---|--:|--:|--:|--:|--:|---|")
    for each in (each for each in BENCHMARKS if each.name in (arguments.only or [each.name])):
        limit = arguments.patience * each.seconds
        options = ["--json", "--quiet", "--gap", str(each.gap), "--time-limit", str(limit), "--threads", arguments.threads, "--method", arguments.method]
        options += ["--scenario", each.scenario] if each.scenario else []
        result, seconds, megabytes = measure([*arguments.meshwatt, "plan", str(each.case), *options, *(f"--set={change}" for change in each.changes)], 2 * limit)
        row = f"| {each.name} | {each.gap:.0%} in {each.seconds:.0f} s | {seconds:.1f} | {megabytes:,.0f} |"
        if result is None:
            print(f"{row} | | | missed: no plan |", flush=True)
        else:
            found = faults(each, result)
            failed |= bool(found)
            verdict = "; ".join(found) or ("met" if result["status"] == "optimal" and seconds <= each.seconds else "missed")
            proof = f"{result['bound']:,.0f} | {result['gap']:.2%}" if result["bound"] is not None else "none |"
            print(f"{row} {result['cost']['total']:,.0f} | {proof} | {verdict} |", flush=True)
        if arguments.peer and each.reference:
            command = [arguments.peer, str(SHARED / "pypsa_peer.py"), str(each.case), "--gap", str(each.gap), "--time-limit", str(PEER_SECONDS - 100), "--method", "ipm"]
            peer, seconds, megabytes = measure(command, PEER_SECONDS)
            print(f"| {each.name}, PyPSA | | {seconds:.1f} | {megabytes:,.0f} | | | | {json.dumps(peer) if peer else 'no answer'} |", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
