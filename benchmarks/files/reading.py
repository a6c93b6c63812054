"""
Measures the time and memory of reading 1-minute data, and prints the table of docs/files.md.

    python3 benchmarks/files/reading.py dotnet artifacts/cli/Meshwatt.Cli.dll

Each figure is of the whole `check FILE` process, and the best of three runs. Needs Linux.
"""
import json
import os
import subprocess
import sys
import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path

YEAR = 525_600


def write(path, rows):
    """Writes a load of so many minutes, and gives its kWh."""
    start, total = datetime(2011, 1, 1), 0
    with path.open("w") as file:
        file.write("time,kW\n")
        for row in range(rows):
            kw = 100 + row % 977 / 8
            total += kw / 60
            file.write(f"{start + timedelta(minutes=row):%Y-%m-%d %H:%M},{kw:.3f}\n")
    return total


def measure(command, path, kwh):
    """Seconds and megabytes of one run, whose total must be right."""
    begun = time.perf_counter()
    with subprocess.Popen([*command, "check", str(path), "--json"], stdout=subprocess.PIPE) as process:
        output = process.stdout.read()
        _, _, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - begun
    if abs(json.loads(output)["total_kwh"] / kwh - 1) > 1e-8:
        sys.exit(f"{path.name} was read to the wrong total")
    return seconds, usage.ru_maxrss / 1024


def main(command):
    print("| Data | Rows | File, MB | Seconds | Memory, MB |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name, rows in [("A day", 1440), ("A year", YEAR), ("Ten years", 10 * YEAR)]:
            path = Path(folder, f"{rows}.csv")
            kwh = write(path, rows)
            seconds, megabytes = min(measure(command, path, kwh) for _ in range(3))
            print(f"| {name} | {rows:,} | {path.stat().st_size / 2**20:.1f} | {seconds:.2f} | {megabytes:.0f} |")


if __name__ == "__main__":
    main(sys.argv[1:] or ["meshwatt"])
