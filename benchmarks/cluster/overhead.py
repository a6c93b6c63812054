"""
Measures what a run costs on a cluster beyond its planning, for docs/batches.md.

    python3 benchmarks/cluster/overhead.py [--runs N] [--site CASE] dotnet artifacts/cluster/Meshwatt.Cluster.dll

It starts a Temporal server on the loopback address and one worker, and sweeps a case that plans in next to no time.
A first batch warms them up. Figures are processor time, so other work on the machine matters little. Needs Linux and `temporal`.
"""
import argparse
import contextlib
import json
import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

# 100 kW all year, and nothing to buy.
TINY = """format: 1
time: {hours: 24}
tariffs: {t: {energy: 0.2}}
grid: {tariff: t}
nodes: {site: {loads: {electricity: 100}}}
"""
FEW, MANY = 50, 250


def processor_seconds(process):
    fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


class Cluster(contextlib.ExitStack):
    def __init__(self, tool):
        super().__init__()
        self.tool, self.folder = tool, Path(self.enter_context(tempfile.TemporaryDirectory()))
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.environment = {name: value for name, value in os.environ.items() if not name.startswith("TEMPORAL_")} | {
            "TEMPORAL_ADDRESS": f"127.0.0.1:{self.port}", "TEMPORAL_CONFIG_FILE": str(self.folder / "absent.toml"), "TEMPORAL_VERSION_CHECK_DISABLED": "1"}

    def start(self, command, ready):
        """Gives the process and what it has printed, once that holds the text."""
        handle, log = tempfile.mkstemp(dir=self.folder)
        process = self.enter_context(subprocess.Popen(list(map(str, command)), stdout=handle, stderr=handle, env=self.environment))
        self.callback(process.kill)
        while ready not in Path(log).read_text():
            if process.poll() is not None:
                sys.exit(Path(log).read_text())
            time.sleep(0.05)
        return process, Path(log).read_text()

    def sweep(self, case, vary, storage, ready="as workflow"):
        (self.folder / storage).mkdir(exist_ok=True)
        return self.start([*self.tool, "sweep", case, "--vary", vary, "--gap", "1%", "--storage", self.folder / storage, "--out", self.folder / storage / "out", "--threads", 1], ready)

    def history(self, workflow):
        """The events and bytes of a workflow."""
        found = subprocess.run(["temporal", "workflow", "describe", "-w", workflow, "-o", "json"], env=self.environment, capture_output=True, check=True)
        info = json.loads(found.stdout)["workflowExecutionInfo"]
        return int(info["historyLength"]), int(info["historySizeBytes"])


def ended(process):
    """Processor seconds and megabytes of a process, once it has ended well."""
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{process.args} failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def send_and_gather(cluster, site, plan, count):
    """Seconds until a batch is sent, and seconds and megabytes of a whole sender. No worker serves the folder: one plan stands for every run."""
    vary, storage = f"finance.discount_rate=0.01..0.1/{count}", cluster.folder / f"idle{count}"
    sender, _ = cluster.sweep(site, vary, storage.name)
    sending = processor_seconds(sender)
    sender.kill()
    (storage / "runs").mkdir()
    for order in (storage / "orders").iterdir():
        shutil.copy(plan, storage / "runs" / order.name)
    return sending, *ended(cluster.sweep(site, vary, storage.name, ready="")[0])


def measure(cluster, runs, site):
    folder = cluster.folder
    (folder / "tiny.yaml").write_text(TINY)
    server, _ = cluster.start(["temporal", "server", "start-dev", "--headless", "--ip", "127.0.0.1", "--port", cluster.port, "--db-filename", folder / "temporal.db"], f":{cluster.port}\n")
    (folder / "shared").mkdir()
    worker, _ = cluster.start([*cluster.tool, "worker", "--storage", folder / "shared", "--threads", 1], "Serving")
    cluster.sweep(folder / "tiny.yaml", f"tariffs.t.energy=2..3/{FEW}", "shared")[0].wait()

    before, begun = [processor_seconds(server), processor_seconds(worker)], time.perf_counter()
    sender, log = cluster.sweep(folder / "tiny.yaml", f"tariffs.t.energy=0.1..1/{runs}", "shared")
    sent, megabytes = ended(sender)
    wall, spent = time.perf_counter() - begun, [processor_seconds(server) - before[0], processor_seconds(worker) - before[1], sent]
    results = json.loads((folder / "shared/out/result.json").read_text())["runs"]
    if len(results) != runs or any(abs(run["cost"]["total"] / (876_000 * (0.1 + 0.9 * index / (runs - 1))) - 1) > 1e-4 for index, run in enumerate(results)):
        sys.exit("a run is missing, or has the wrong cost")

    print(f"{runs:,} runs in {wall:.0f} s; the sender took {megabytes:.0f} MB")
    for name, seconds in zip(["server", "worker, the plan included", "sender, its start and the report included"], spent):
        print(f"{1000 * seconds / runs:6.1f} ms a run: {name}")
    workflow = re.search(r"workflow (meshwatt-\w+)", log)[1]
    listed = max((folder / "shared/batches").iterdir(), key=os.path.getmtime).name
    print("history of the batch: {:,} events, {:,} bytes".format(*cluster.history(workflow)))
    print("history of its first part: {:,} events, {:,} bytes".format(*cluster.history(f"{workflow}/{listed}/0")))

    if site:
        ended(cluster.sweep(site, "finance.discount_rate=0.06", "shared")[0])
        plan = max((folder / "shared/runs").iterdir(), key=os.path.getmtime)
        sending, whole, memory = ((many - few) / (MANY - FEW) for few, many in zip(*(send_and_gather(cluster, site, plan, count) for count in (FEW, MANY))))
        print(f"each run of {site.name}: {1000 * sending:.0f} ms to send, {1000 * (whole - sending):.0f} ms to gather, {memory:.2f} MB of the sender's memory, "
              f"{plan.stat().st_size / 1000:.0f} kB kept, {(folder / f'idle{MANY}/out/result.json').stat().st_size / MANY / 1000:.0f} kB in result.json")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=500)
    parser.add_argument("--site", type=Path, help="a real case, to measure what it costs the sender")
    parser.add_argument("tool", nargs="*", default=["meshwatt-cluster"])
    arguments = parser.parse_args()
    with Cluster(arguments.tool) as started:
        measure(started, arguments.runs, arguments.site)
