"""
Times `meshwatt plan` on the cases of ../shared/benchmarks, on generated ones and on some examples, one after the other, and prints a table.
It fails where a result is outside its reference range, or fails its audit or its AC check. A missed time is only reported.

    python3 benchmarks/run.py [--only NAME ...] [--threads N ...] [--method NAME ...] [--beside COMMAND] [--peer PYTHON] dotnet artifacts/cli/Meshwatt.Cli.dll

Each case runs once for each --threads and --method. With --peer, the Python of an environment that has PyPSA and HiGHS,
the peer then solves each shared case to 1%. With --beside, the command of another build plans each case straight afterwards, for the ratio of their times.
"""
import argparse
import itertools
import json
import os
import shlex
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

ROOT = Path(__file__).absolute().parents[1]
SHARED = ROOT.parent / "shared" / "benchmarks"
GENERATED = ROOT / "artifacts" / "generated"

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
    megabytes: float = float("inf")
    generator: tuple[str, ...] = ()  # The options with which scale/generate.py writes the case.


REFERENCES = {
    "site-year": (1_129_000, 1_138_000), "campus": (2_865_000, 2_925_000), "community": (6_002_000, 6_100_000), "feeder33": (1_845_000, 1_895_000), "campus-year": (2_875_000, 2_970_000),
}

BENCHMARKS = [
    *(Benchmark(name, SHARED / f"{name}.yaml", 0.01, 60, REFERENCES[name], megabytes=1024) for name in ("site-year", "campus", "community", "feeder33")),
    *(Benchmark(f"{name}-close", SHARED / f"{name}.yaml", 0.001, 300, REFERENCES[name], megabytes=2048) for name in ("site-year", "campus", "community")),
    Benchmark("campus-year", SHARED / "campus-year.yaml", 0.01, 300, REFERENCES["campus-year"], megabytes=3072),
    Benchmark("feeder300", GENERATED / "feeder300" / "case.yaml", 0.02, 600, megabytes=6144, generator=("--nodes", "300")),
    Benchmark("building", GENERATED / "building" / "case.yaml", 0.001, 3, megabytes=300, generator=("--nodes", "1", "--days", "365")),
    Benchmark("starter", ROOT / "examples/starter/starter.yaml", 0.005, 1),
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


def plan(each: Benchmark, threads: str, method: str, arguments: argparse.Namespace) -> tuple[bool, float | None]:
    """Prints the run's row. Gives whether the result is wrong, and the seconds if it proved the gap."""
    limit = max(arguments.patience * each.seconds, 120)
    options = ["--json", "--quiet", "--gap", str(each.gap), "--time-limit", str(limit), "--threads", threads, "--method", method]
    options += ["--scenario", each.scenario] if each.scenario else []
    result, seconds, megabytes = measure([*arguments.meshwatt, "plan", str(each.case), *options, *(f"--set={change}" for change in each.changes)], 2 * limit)
    row = f"| {each.name} | {method}, {threads} | {each.gap:.1%} in {each.seconds:.0f} s | {seconds:.1f} | {megabytes:,.0f} |"
    if result is None:
        print(f"{row} | | | missed: no plan |", flush=True)
        return False, None
    found, is_proved = faults(each, result), result["status"] == "optimal"
    missed = [what for what, is_met in (("gap", is_proved), ("time", seconds <= each.seconds), ("memory", megabytes <= each.megabytes)) if not is_met]
    proof = f"{result['bound']:,.0f} | {result['gap']:.2%}" if result["bound"] is not None else "none |"
    print(f"{row} {result['cost']['total']:,.0f} | {proof} | {'; '.join([*found, 'missed ' + ', '.join(missed) if missed else 'met'])} |", flush=True)
    return bool(found), seconds if is_proved else None


def ask_other_build(each: Benchmark, own_seconds: float | None, arguments: argparse.Namespace) -> None:
    other = argparse.Namespace(patience=arguments.patience, meshwatt=shlex.split(arguments.beside))
    _, seconds = plan(replace(each, name=f"{each.name}, beside"), (arguments.threads or ["2"])[0], (arguments.method or ["auto"])[0], other)
    if own_seconds and seconds:
        print(f"| {each.name}, ratio | | | {own_seconds / seconds:.2f} | | | | | |", flush=True)


def ask_peer(each: Benchmark, own_seconds: float | None, arguments: argparse.Namespace) -> None:
    """HiGHS can run far past its own limit on these models, so the peer is also stopped from outside."""
    limit = arguments.peer_seconds
    command = [arguments.peer, str(SHARED / "pypsa_peer.py"), str(each.case), "--gap", str(each.gap), "--time-limit", str(0.9 * limit), "--method", arguments.peer_method]
    peer, seconds, megabytes = measure(command, limit)
    total, bound, gap = ((peer or {}).get(key) for key in ("total", "bound", "gap"))
    figures = " | ".join("" if value is None else format(value, style) for value, style in ((total, ",.0f"), (bound, ",.0f"), (gap, ".2%")))
    ratio = "" if own_seconds is None else f"{'' if gap is not None and gap <= each.gap else 'at least '}{seconds / own_seconds:.0f} times as long"
    print(f"| {each.name} | PyPSA, {arguments.peer_method} | | {seconds:.1f} | {megabytes:,.0f} | {figures} | {ratio} |", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", action="append", choices=[each.name for each in BENCHMARKS])
    parser.add_argument("--threads", action="append", help="default: 2")
    parser.add_argument("--method", action="append", help="default: auto")
    parser.add_argument("--patience", type=float, default=1, help="the time limit, in times the target, and at least 120 s")
    parser.add_argument("--beside", metavar="COMMAND")
    parser.add_argument("--peer")
    parser.add_argument("--peer-seconds", type=float, default=1200)
    parser.add_argument("--peer-method", default="ipm", help="for its root LP")
    parser.add_argument("meshwatt", nargs="+")
    arguments = parser.parse_args()
    failed = False
    print("| Case | Method, threads | Target | Seconds | MB | Cost | Bound | Gap | Verdict |\n|---|---|---|--:|--:|--:|--:|--:|---|")
    for each in (each for each in BENCHMARKS if each.name in (arguments.only or [each.name])):
        if each.generator:
            subprocess.run([sys.executable, str(ROOT / "benchmarks/scale/generate.py"), str(each.case.parent), *each.generator], check=True, stdout=subprocess.DEVNULL)
        runs = [plan(each, threads, method, arguments) for method, threads in itertools.product(arguments.method or ["auto"], arguments.threads or ["2"])]
        failed |= any(is_wrong for is_wrong, _ in runs)
        if arguments.beside:
            ask_other_build(each, runs[0][1], arguments)
        if arguments.peer and each.name in REFERENCES:
            ask_peer(each, runs[0][1], arguments)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
