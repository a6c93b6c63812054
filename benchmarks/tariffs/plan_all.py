"""
Plans PV and a battery for a reference building against every rate under ../shared/data/tariffs, over a full year,
and compares the optimiser's bill with the calculator's. It prints a table, and fails if any differ by over 0.01%.

    python3 benchmarks/tariffs/plan_all.py [--only TEXT] [--building supermarket] dotnet artifacts/cli/Meshwatt.Cli.dll

A rate that `meshwatt bill` refuses is listed with its reason.
"""
import argparse
import json
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

SHARED = Path(__file__).absolute().parents[3] / "shared"
BILL = ["energy", "demand", "fixed", "export"]

# The yearly kWh of the reference buildings in San Francisco, rounded, and the kW of PV that each may have.
BUILDINGS = {"supermarket": (1_700_000, 800), "midriseapartment": (230_000, 150), "hospital": (7_750_000, 2000)}


def rates():
    """Each rate's name and JSON; those of a file with several come one by one."""
    for path in sorted((SHARED / "data" / "tariffs").rglob("*.json")):
        content = json.loads(path.read_text(encoding="utf-8-sig"))
        records = content.get("items") if isinstance(content, dict) else content
        if isinstance(records, list) and len(records) > 1:
            yield from ((f"{path.stem}[{index}]", record) for index, record in enumerate(records))
        else:
            yield path.stem, content


def case(building):
    series = str(SHARED / "benchmarks" / "san-francisco.csv")
    kwh, most_pv = BUILDINGS[building]
    return {
        "format": 1,
        "time": {"start": "2017-01-01"},
        "tariffs": {"t": {"urdb": "rate.json"}},
        "grid": {"tariff": "t"},
        "technologies": {
            "pv": {"type": "pv", "yield": {"file": series, "column": "pv"}, "cost_per_kw": 1600, "om_per_kw_year": 16, "lifetime": 25},
            "battery": {"type": "battery", "charge_efficiency": 0.95, "discharge_efficiency": 0.95, "cost_per_kw": 500, "cost_per_kwh": 300, "lifetime": 15},
        },
        "nodes": {"site": {
            "loads": {"electricity": {"file": series, "column": building, "annual_kwh": kwh}},
            "candidates": {"pv": {"max_kw": most_pv}, "battery": {}},
        }},
    }


def run(command, *arguments):
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    done = subprocess.run([*command, *arguments], capture_output=True, text=True)
    return done, resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", action="append", help="only the rates whose name holds this text")
    parser.add_argument("--building", choices=BUILDINGS, default="supermarket")
    parser.add_argument("--time-limit", default="300")
    parser.add_argument("--threads", default="2")
    parser.add_argument("command", nargs=argparse.REMAINDER)
    options = parser.parse_args()
    failed = False
    print("| Rate | PV kW | Battery kWh | Bill | Differs by | Gap | Seconds | CPU seconds |\n|---|--:|--:|--:|--:|--:|--:|--:|")
    for name, rate in rates():
        if options.only and not any(text in name for text in options.only):
            continue
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "rate.json").write_text(json.dumps(rate))
            Path(folder, "case.json").write_text(json.dumps(case(options.building)))
            common = [f"{folder}/case.json", "--json", "--out", f"{folder}/out"]
            done, cpu = run(options.command, "plan", *common, "--gap", "0.01", "--time-limit", options.time_limit, "--threads", options.threads)
            if done.returncode != 0:
                refused = done.returncode == 2 and run(options.command, "bill", *common)[0].returncode == 2
                failed |= not refused
                print(f"| {name} | {'refused' if refused else 'FAILED'}: {done.stderr.strip().splitlines()[-1].replace(folder + '/', '')} |", flush=True)
                continue
        result = json.loads(done.stdout)
        bill, sizes = sum(each["total"] for each in result["bills"].values()), result["sizes"]["site"]
        error = abs(sum(result["cost"][part] for part in BILL) - bill) / max(abs(bill), 1)
        failed |= error > 1e-4
        print(f"| {name} | {sizes['pv']['kw']:.0f} | {sizes['battery']['kwh']:.0f} | {bill:,.0f} | {error:.4%} | {result['gap']:.2%} | {result['seconds']:.0f} | {cpu:.0f} |", flush=True)
    return failed


if __name__ == "__main__":
    sys.exit(main())
