"""
Compares the synthetic buildings with the reference ones, and prints the tables of docs/buildings.md.

    python3 benchmarks/buildings/compare.py dotnet artifacts/cli/Meshwatt.Cli.dll

Each building is given its city's weather and its yearly electricity, and nothing else.
"""
import csv
import json
import subprocess
import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

from reference import CITIES, COP, DATA, FITTED, HOLIDAYS, TYPES, loads

MONTHS = [(datetime(2017, 1, 1) + timedelta(hours=hour)).month - 1 for hour in range(8760)]
CARRIERS = ["electricity", "heat", "cooling"]


def synthetic(city, totals):
    """Each type's meter, heat and cooling. With no equipment and a price on lost load, a plan only repeats the loads."""
    weather, zone = CITIES[city]
    case = {
        "format": 1,
        "time": {"zone": zone, "holidays": HOLIDAYS},
        "weather": str(DATA / "weather" / weather),
        "grid": {},
        "nodes": {kind: {"loads": {"building": kind, "annual_kwh": kwh}, "lost_load_per_kwh": {"heat": 1, "cooling": 1}} for kind, kwh in totals.items()},
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "case.json")
        path.write_text(json.dumps(case))
        subprocess.run([*sys.argv[1:], "plan", path, "--out", folder, "--threads", "1"], check=True, stdout=subprocess.DEVNULL)
        rows = list(csv.DictReader(Path(folder, "dispatch.csv").read_text().splitlines()))
    for kind in totals:
        power, heat, cooling = ([abs(float(row[f"{kind}.load.{carrier}_kw"])) for row in rows] for carrier in CARRIERS)
        yield kind, ([kw + cold / COP for kw, cold in zip(power, cooling)], heat, cooling)


def shares(series):
    months = [0] * 12
    for month, kw in zip(MONTHS, series):
        months[month] += kw
    return [kwh / sum(months) for kwh in months]


def figures(made, real):
    return {
        "total": 100 * (sum(made) / sum(real) - 1),
        "peak": 100 * (max(made) / max(real) - 1),
        "factor": sum(made) / max(made) / 8760,
        "real_factor": sum(real) / max(real) / 8760,
        "month": 100 * max(abs(a - b) for a, b in zip(shares(made), shares(real))),
    }


results = {}
for city in CITIES:
    real = {kind: loads(city, kind) for kind in TYPES}
    for kind, made in synthetic(city, {kind: sum(series[0]) for kind, series in real.items()}):
        meter, space, water, cooling = real[kind]
        for carrier, pair in zip(CARRIERS, zip(made, (meter, [a + b for a, b in zip(space, water)], cooling))):
            results[carrier, kind, city] = figures(*pair)

for carrier in CARRIERS:
    columns = {"Year, %": "{total:+.0f}", "Peak, %": "{peak:+.0f}", "Load factor (reference)": "{factor:.2f} ({real_factor:.2f})", "Worst month, points": "{month:.1f}"}
    if carrier == "electricity":
        del columns["Year, %"]
    print(f"\n### {carrier.capitalize()}\n\n| Building | {' | '.join(columns)} |\n|---|{'---|' * len(columns)}")
    for kind in TYPES:
        cells = [" · ".join(form.format(**results[carrier, kind, city]) for city in CITIES) for form in columns.values()]
        print(f"| `{kind}` | {' | '.join(cells)} |")

print("\n### Summary\n\n| Load | Cities | Year, % | Peak, % | Worst month, points |\n|---|---|---|---|---|")
for carrier in CARRIERS:
    for label, cities in ("fitted", FITTED), ("not fitted", [city for city in CITIES if city not in FITTED]):
        misses = {name: sorted(abs(results[carrier, kind, city][name]) for kind in TYPES for city in cities) for name in ("total", "peak", "month")}
        cells = [f"{(values[9] + values[10]) / 2:.{digits}f} ({values[-1]:.{digits}f})" for values, digits in zip(misses.values(), (0, 0, 1))]
        print(f"| {carrier} | {label} | {' | '.join(cells)} |")
