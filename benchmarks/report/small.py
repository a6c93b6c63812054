"""
Times the two plans that must feel instant, with their reasons, and with and without their files.

    python3 benchmarks/report/small.py dotnet artifacts/cli/Meshwatt.Cli.dll

Each figure is of the whole process, and the best of three runs. It fails if a plan misses its target. Needs Linux and ../shared.
"""
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).absolute().parents[2]
SERIES = str(ROOT.parent / "shared" / "benchmarks" / "san-francisco.csv")


def building(battery_per_kwh):
    return json.dumps({
        "format": 1,
        "time": {"start": "2017-01-01"},
        "tariffs": {"t": {"energy": [{"rate": 0.28, "hours": [16, 21]}, {"rate": 0.12}], "demand": [{"rate": 14}], "export": 0.03}},
        "grid": {"tariff": "t"},
        "technologies": {
            "pv": {"type": "pv", "yield": {"file": SERIES, "column": "pv"}, "cost_per_kw": 1600, "om_per_kw_year": 16, "lifetime": 25},
            "battery": {"type": "battery", "charge_efficiency": 0.95, "discharge_efficiency": 0.95, "cost_per_kw": 500, "cost_per_kwh": battery_per_kwh, "lifetime": 15},
        },
        "nodes": {"site": {
            "loads": {"electricity": {"file": SERIES, "column": "supermarket", "annual_kwh": 1_700_000}},
            "candidates": {"pv": {"max_kw": 300}, "battery": {}},
        }},
    })


def measure(command):
    """Seconds and megabytes of one run, which must give its reasons."""
    begun = time.perf_counter()
    with subprocess.Popen([*command, "--json", "--quiet"], stdout=subprocess.PIPE) as process:
        output = process.stdout.read()
        _, _, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - begun
    if json.loads(output)["why"]["precision"] == "none":
        sys.exit("the plan was not explained")
    return seconds, usage.ru_maxrss / 1024


def main():
    cases = [("Starter", (ROOT / "examples/starter/starter.yaml").read_text(), 1), ("A building's year", building(300), 3), ("The same, battery rejected", building(2500), 3)]
    missed = False
    print("| Case | Target | Seconds | With `--out` | MB |\n|---|--:|--:|--:|--:|")
    for name, text, target in cases:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "case.yaml").write_text(text)
            plan = [*sys.argv[1:], "plan", f"{folder}/case.yaml"]
            (bare, _), (full, megabytes) = (min(measure(plan + more) for _ in range(3)) for more in ([], ["--out", f"{folder}/out"]))
        missed |= bare > target
        print(f"| {name} | {target} | {bare:.2f} | {full:.2f} | {megabytes:.0f} |", flush=True)
    return missed


if __name__ == "__main__":
    sys.exit(main() if sys.argv[1:] else __doc__)
