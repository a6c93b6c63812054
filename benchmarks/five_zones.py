"""
Times the five-zones example against its target, then plans its other scenarios and other prices of interruptions, and prints the tables of its README.

    python3 benchmarks/five_zones.py [--target-only] dotnet artifacts/cli/Meshwatt.Cli.dll
"""
import argparse
import sys
from typing import Any

from run import ROOT, measure

CASE = ROOT / "examples/five-zones/five-zones.yaml"
GAP, SECONDS, MEGABYTES, CONTINGENCIES = 0.02, 300, 4096, 200
PAPER = {"1-utility": "", "2-cchp": "", "3-renewables": "", "4-time-of-use": "43.73%", "5-direct-control": "54.7%"}
FACTORS = (0.01, 1, 5)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--target-only", action="store_true")
    parser.add_argument("meshwatt", nargs="+")
    arguments = parser.parse_args()

    def plan(*options: str) -> tuple[dict[str, Any], float, float]:
        limits = ["--gap", str(GAP), "--time-limit", str(SECONDS), "--threads", "2"]
        result, seconds, megabytes = measure([*arguments.meshwatt, "plan", str(CASE), "--json", "--quiet", *limits, *options], 2 * SECONDS)
        if result is None or not (result["audit"]["passed"] and result["ac"]["passed"] and result["reliability"].get("secure", True)):
            sys.exit(f"no plan that passes its checks: {' '.join(options)}")
        return result, seconds, megabytes

    fifth, seconds, megabytes = plan()
    tested = sum("passed" in each for each in fifth["reliability"]["contingencies"])
    is_met = fifth["status"] == "optimal" and seconds <= SECONDS and megabytes <= MEGABYTES and tested >= CONTINGENCIES
    print(f"{'met' if is_met else 'missed'}: {tested} contingencies, gap {fifth['gap']:.2%}, {seconds:.0f} s, {megabytes:,.0f} MB", flush=True)
    if arguments.target_only:
        return 0

    print("\n| Scenario | Cost | Bound | Saving | The paper's |\n|---|--:|--:|--:|--:|")
    first = None
    for name, paper in PAPER.items():
        result = fifth if name == "5-direct-control" else plan("--scenario", name)[0]
        cost = result["cost"]["total"]
        first = first or cost
        print(f"| `{name}` | {cost:,.0f} | {result['bound']:,.0f} | {1 - cost / first:.1%} | {paper} |", flush=True)

    print("\n| Interruption cost times | Cost | Bound | Interruptions | Turbines, kW | Batteries, kWh | SAIDI, h |\n|--:|--:|--:|--:|--:|--:|--:|")
    for factor in FACTORS:
        result = fifth if factor == 1 else plan(f"--set=network.interruption_factor={{0: {factor}, 1: {factor}}}")[0]
        turbines, batteries = (sum(node[name][unit] for node in result["sizes"].values()) for name, unit in (("turbine", "kw"), ("battery", "kwh")))
        figures = (result["cost"]["total"], result["bound"], result["cost"]["interruption"], turbines, batteries)
        print(f"| {factor} | {' | '.join(f'{each:,.0f}' for each in figures)} | {result['reliability']['saidi']:.2f} |", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
