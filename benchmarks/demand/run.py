"""
Plans the smart-cooling example under each control, and prints the table of its README and the time of the joint plan.

    python3 benchmarks/demand/run.py dotnet artifacts/cli/Meshwatt.Cli.dll

It exits with 1 if the joint plan does not reach a proved gap of 1% in 60 s on two cores, or a plan fails a check.
"""
import json
import subprocess
import sys
import time
from pathlib import Path

CASE = Path(__file__).resolve().parents[2] / "examples" / "smart-cooling" / "smart-cooling.yaml"
CONTROLS = ["setback", "two-layer", "joint"]
MOST_SECONDS = 60


def plan(control, gap):
    """The result, and the seconds that the whole command took."""
    options = ["--set", f"hvac.control={control}", "--gap", gap, "--threads", "2", "--json", "--quiet"]
    start = time.perf_counter()
    done = subprocess.run([*sys.argv[1:], "plan", str(CASE), *options], stdout=subprocess.PIPE, check=True)
    return json.loads(done.stdout), time.perf_counter() - start


def is_sound(result):
    return result["status"] == "optimal" and result["audit"]["passed"] and result["ac"]["passed"] and result["year"]["unserved_kwh"] < 0.5


def size(result, technology, unit="kw"):
    return sum(node[technology][unit] for node in result["sizes"].values() if technology in node)


def print_table(results):
    rows = {
        "Annualised investment, k$": lambda r: r["cost"]["capital"] / 1e3,
        "Operation, k$": lambda r: (r["cost"]["total"] - r["cost"]["capital"] - r["cost"]["comfort"]) / 1e3,
        "Lost work, k$": lambda r: r["cost"]["comfort"] / 1e3,
        "Total, k$": lambda r: r["cost"]["total"] / 1e3,
        "Proved lower bound, k$": lambda r: r["bound"] / 1e3,
        "Cooling, MWh": lambda r: sum(zone["cooling_kwh"] for node in r["zones"].values() for zone in node.values()) / 1e3,
        "Chillers, kW": lambda r: size(r, "chiller") + size(r, "absorber"),
        "PV, kW": lambda r: size(r, "pv"),
        "Batteries, kWh": lambda r: size(r, "battery", "kwh"),
        "CHP, kW": lambda r: size(r, "microturbine") + size(r, "fuel-cell"),
    }
    print("| A year | Setback | Two layers | Joint |\n|---|--:|--:|--:|")
    for name, figure in rows.items():
        print(f"| {name} | " + " | ".join(f"{figure(result):,.0f}" for result in results) + " |")
    for name, cost in {"Saving on setback": lambda r: r["cost"]["total"], "The same without lost work": lambda r: r["cost"]["total"] - r["cost"]["comfort"]}.items():
        print(f"| {name} | | " + " | ".join(f"{1 - cost(result) / cost(results[0]):.1%}" for result in results[1:]) + " |")


def main():
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    timed, seconds = plan("joint", "1%")
    print(f"Joint plan: gap {timed['gap']:.2%} in {seconds:.1f} s, with its baseline\n", flush=True)
    results = [plan(control, "0.5%")[0] for control in CONTROLS]
    print_table(results)
    return 0 if seconds <= MOST_SECONDS and all(map(is_sound, [timed, *results])) else 1


if __name__ == "__main__":
    sys.exit(main())
