"""
Times Meshwatt on the cases of ../shared/benchmarks, on generated ones and on some examples, one after the other, and prints a table.
It fails where a result is outside its reference range, or fails its audit or its AC check. A missed time is only reported.

    python3 benchmarks/run.py [--only GROUP-OR-NAME ...] [--threads N ...] [--method NAME ...] [--beside COMMAND] [--peer PYTHON] artifacts/cli/Meshwatt.Cli

Each case runs once for each --threads and --method. With --peer, the Python of an environment that has PyPSA and HiGHS,
the peer then solves each reference case to 1%. With --beside, the command of another build runs each case straight afterwards.
The last line then has the geometric mean of its times over ours, in which a missed target counts as twice the time limit.
"""
import argparse
import itertools
import json
import os
import shlex
import statistics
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
    command: tuple[str, ...] = ("plan",)
    megabytes: float = float("inf")
    generator: tuple[str, ...] = ()  # The options with which scale/generate.py writes the case.
    writes_files: bool = False


REFERENCES = {
    "site-year": (1_129_000, 1_138_000), "campus": (2_865_000, 2_925_000), "community": (5_985_000, 6_100_000), "feeder33": (1_845_000, 1_895_000), "campus-year": (2_875_000, 2_970_000),
}

# Enough equipment for a dispatch to decide, and for the feeder to keep its voltages.
FEEDER141 = SHARED / "wide" / "feeder141.yaml"
FEEDER141_EQUIPMENT = {
    40: "chp: {kw: 1200}", 50: "chp: {kw: 400}", 55: "battery: {kw: 2000, kwh: 8000}", 75: "", 80: "chp: {kw: 800}", 85: "battery: {kw: 500, kwh: 2000}", 115: "", 135: "",
}
FEEDER141_BUILT = ("time.days=all", *(f"nodes.{bus}.existing={{pv: 1000{more and ', '}{more}}}" for bus, more in FEEDER141_EQUIPMENT.items()))


def studies_in(folder: str, seconds: float, megabytes: float = float("inf")) -> list[Benchmark]:
    """Each case of a folder, by the command in its first line, with its files written."""
    def command_of(case: Path) -> tuple[str, ...]:
        return tuple(shlex.split(case.read_text(encoding="utf-8").splitlines()[0].removeprefix("# run:")))
    cases = sorted((SHARED / folder).glob("*.yaml"))
    return [Benchmark(f"{folder}/{case.stem}", case, 0.01, seconds, command=command_of(case), megabytes=megabytes, writes_files=True) for case in cases]


GROUPS = {
    "wide": studies_in("wide", 60, megabytes=1536),
    "hard": studies_in("hard", 120),
    "reference": [Benchmark(name, SHARED / f"{name}.yaml", 0.01, 120, reference, megabytes=1536) for name, reference in REFERENCES.items()],
    "close": [Benchmark(f"{name}-close", SHARED / f"{name}.yaml", 0.001, 300, REFERENCES[name], megabytes=2048) for name in ("site-year", "campus", "community")],
    "large": [
        Benchmark("feeder300", GENERATED / "feeder300" / "case.yaml", 0.02, 600, megabytes=6144, generator=("--nodes", "300")),
        Benchmark("thousand-nodes-check", SHARED / "thousand-nodes.yaml", 0.02, 3, command=("check",)),
        Benchmark("thousand-nodes", SHARED / "thousand-nodes.yaml", 0.02, 600, megabytes=6144),
    ],
    "feeder": [
        Benchmark(f"feeder141-{command[0]}", FEEDER141, 0.01, 60, changes=FEEDER141_BUILT, command=command)
        for command in (("dispatch", "--roll", "24"), ("reliability",), ("hosting",))
    ],
    "other": [
        Benchmark("building", GENERATED / "building" / "case.yaml", 0.001, 3, megabytes=300, generator=("--nodes", "1", "--days", "365")),
        Benchmark("starter", ROOT / "examples/starter/starter.yaml", 0.005, 2),
        Benchmark("outages", SHARED / "site-year.yaml", 0.01, 300, changes=tuple(OUTAGES)),
        Benchmark("outages-without-gas", SHARED / "site-year.yaml", 0.01, 300, changes=(*OUTAGES, "fuels.gas.available_in_outage=false")),
        Benchmark("oak-view-island", ROOT / "examples/oak-view/oak-view.yaml", 0.01, 300, command=("plan", "--scenario", "island")),
    ],
}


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


def run(each: Benchmark, meshwatt: list[str], threads: str, method: str, limit: float) -> tuple[bool, float | None]:
    """Prints the run's row. Gives whether the result is wrong, and the seconds if it finished, which a plan does by proving its gap."""
    verb, *own = each.command
    is_search = verb in ("plan", "dispatch")
    options = ["--json", "--time-limit", str(limit), *(f"--set={change}" for change in each.changes)]
    options += [] if verb == "check" else ["--quiet", "--gap", str(each.gap), "--threads", threads]
    options += ["--method", method] if verb == "plan" else []
    with tempfile.TemporaryDirectory() as out:
        options += ["--out", out] if each.writes_files else []
        result, seconds, megabytes = measure([*meshwatt, verb, str(each.case), *own, *options], 2 * limit)
    target = f"{each.gap:.1%} in {each.seconds:.0f} s" if is_search else f"{each.seconds:.0f} s"
    row = f"| {each.name} | {method}, {threads} | {target} | {seconds:.1f} | {megabytes:,.0f} |"
    if result is None:
        print(f"{row} | | | missed: no result |", flush=True)
        return False, None
    found, is_proved = faults(each, result) if is_search else [], verb != "plan" or result["status"] == "optimal"
    missed = [what for what, is_met in (("gap", is_proved), ("time", seconds <= each.seconds), ("memory", megabytes <= each.megabytes)) if not is_met]
    cost = f"{result['cost']['total']:,.0f}" if is_search else ""
    proof = f"{result['bound']:,.0f} | {result['gap']:.2%}" if result.get("bound") is not None else " |"
    print(f"{row} {cost} | {proof} | {'; '.join([*found, 'missed ' + ', '.join(missed) if missed else 'met'])} |", flush=True)
    return bool(found), seconds if is_proved and not found else None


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
    parser.add_argument("--only", action="append", metavar="GROUP-OR-NAME", help=f"the groups are {', '.join(GROUPS)}")
    parser.add_argument("--threads", action="append", help="default: 2")
    parser.add_argument("--method", action="append", help="default: auto")
    parser.add_argument("--patience", type=float, default=1, help="the time limit, in times the target, and at least 60 s")
    parser.add_argument("--beside", metavar="COMMAND")
    parser.add_argument("--peer")
    parser.add_argument("--peer-seconds", type=float, default=1200)
    parser.add_argument("--peer-method", default="ipm", help="for its root LP")
    parser.add_argument("meshwatt", nargs="+")
    arguments = parser.parse_args()
    chosen = [each for group, members in GROUPS.items() for each in members if not arguments.only or {group, each.name} & set(arguments.only)]
    if not chosen:
        parser.error("--only names no group and no case")
    ways = list(itertools.product(arguments.threads or ["2"], arguments.method or ["auto"]))
    failed, ratios = False, []
    print("| Case | Method, threads | Target | Seconds | MB | Cost | Bound | Gap | Verdict |\n|---|---|---|--:|--:|--:|--:|--:|---|")
    for each in chosen:
        if each.generator:
            subprocess.run([sys.executable, str(ROOT / "benchmarks/scale/generate.py"), str(each.case.parent), *each.generator], check=True, stdout=subprocess.DEVNULL)
        limit = max(arguments.patience * each.seconds, 60)
        runs = [run(each, arguments.meshwatt, *way, limit) for way in ways]
        failed |= any(is_wrong for is_wrong, _ in runs)
        if arguments.beside:
            _, theirs = run(replace(each, name=f"{each.name}, beside"), shlex.split(arguments.beside), *ways[0], limit)
            ratios.append((theirs or 2 * limit) / (runs[0][1] or 2 * limit))
        if arguments.peer and each.name in REFERENCES:
            ask_peer(each, runs[0][1], arguments)
    if ratios:
        print(f"\n{statistics.geometric_mean(ratios):.1f} times as fast, in geometric mean")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
