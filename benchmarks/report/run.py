"""
Measures the report of ../shared/benchmarks/campus-year.yaml: its size, and how long Chromium takes to open it.
It fails where the report is 15 MB or more, or a chart is not drawn. A missed time is only reported.

    python3 benchmarks/report/run.py [--gap GAP] [--time-limit SECONDS] dotnet artifacts/cli/Meshwatt.Cli.dll
    python3 benchmarks/report/run.py --report results/report.html

A time runs from the start of a new browser to its screenshot of the page. Every chart is drawn before that, on screen or not.
"""
import argparse
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CASE = Path(__file__).absolute().parents[3] / "shared" / "benchmarks" / "campus-year.yaml"
MOST_MB, MOST_SECONDS, REPEATS = 15, 3, 5


def browse(page: Path, action: str) -> tuple[float, str]:
    with tempfile.TemporaryDirectory() as profile:
        command = ["chromium", "--headless", "--disable-gpu", "--disable-background-networking", "--no-first-run", "--window-size=1280,800", f"--user-data-dir={profile}"]
        command += ["--no-sandbox"] if os.name == "posix" and os.geteuid() == 0 else []
        start = time.perf_counter()
        done = subprocess.run([*command, action, page.absolute().as_uri()], cwd=profile, capture_output=True, encoding="utf-8", check=True, timeout=300)
        return time.perf_counter() - start, done.stdout


def measure(report: Path, scratch: Path) -> bool:
    blank = scratch / "blank.html"
    blank.write_text("<!DOCTYPE html><p>Blank</p>")
    page = re.sub("<script.*?</script>", "", browse(report, "--dump-dom")[1], flags=re.DOTALL)
    figures = re.findall("<figure.*?</figure>", page, flags=re.DOTALL)
    drawn = sum("<svg" in figure and "could not be drawn" not in figure for figure in figures)
    start, seconds = (statistics.median(browse(each, "--screenshot=page.png")[0] for _ in range(REPEATS)) for each in (blank, report))
    megabytes = report.stat().st_size / 1e6
    print(f"size     {megabytes:.1f} MB; the limit is {MOST_MB}")
    print(f"opening  {seconds:.2f} s, of which a blank page takes {start:.2f} s; median of {REPEATS}; the aim is {MOST_SECONDS} s{'' if seconds <= MOST_SECONDS else ': missed'}")
    print(f"charts   {drawn} of {len(figures)} drawn")
    return megabytes < MOST_MB and 0 < drawn == len(figures)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--report", type=Path, help="measure this report, and plan nothing")
    parser.add_argument("--gap", default="5%")
    parser.add_argument("--time-limit", default="900")
    parser.add_argument("meshwatt", nargs=argparse.REMAINDER, help="the command that runs Meshwatt")
    options = parser.parse_args()
    if bool(options.report) == bool(options.meshwatt):
        parser.error("give either --report or the command that runs Meshwatt")

    with tempfile.TemporaryDirectory() as folder:
        if options.meshwatt:
            subprocess.run([*options.meshwatt, "plan", str(CASE), "--gap", options.gap, "--time-limit", options.time_limit, "--out", folder], check=True)
        return 0 if measure(options.report or Path(folder) / "report.html", Path(folder)) else 1


if __name__ == "__main__":
    sys.exit(main())
