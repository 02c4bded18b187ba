"""Time, peak memory and F1 of a whole `linkcrc run`, beside Splink and recordlinkage.

    python benchmarks/linkage_speed.py --records 23000 1000000 --scripts latin latin,persian

Every tool runs in a process of its own on the same simulated lists, from reading the files to
writing its results. The peers are set up in linkage_peers.py. recordlinkage needs pandas 2, so
--recordlinkage-python can name another environment. Memory is measured on Linux and macOS only.
"""

import argparse
import json
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

# Nothing heavy is imported here: a child's peak memory starts from its parent's.
LINKCRC = [sys.executable, "-m", "linkcrc"]
PEERS = str(Path(__file__).with_name("linkage_peers.py"))
TOOLS = ["linkcrc", "splink", "recordlinkage"]
FIELDS = "surname,given_name,father_name,sex,birth_date,province"
CAPTURE, DUPLICATES = (0.8, 0.6), 0.03


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    gigabytes: float


def measure(command: list[str]) -> Cost:
    with tempfile.TemporaryFile() as log:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=log, stderr=log)
        cpu_seconds = peak = float("nan")
        if hasattr(os, "wait4"):
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
            cpu_seconds = usage.ru_utime + usage.ru_stime
            peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        if child.wait():
            log.seek(0)
            lines = log.read().decode(errors="replace").strip().splitlines()
            raise ChildProcessError(lines[-1] if lines else f"exit status {child.returncode}")
        return Cost(time.perf_counter() - start, cpu_seconds, peak / 1e9)


def output_of(*command: object) -> str:
    return subprocess.check_output(list(map(str, command)), text=True)


def make_study(folder: Path, records: int, scripts: str, seed: int) -> None:
    options = {
        "people": round(records * (1 - DUPLICATES) / sum(CAPTURE)),
        "capture": ",".join(map(str, CAPTURE)),
        "duplicates": DUPLICATES,
        "scripts": scripts,
        "fields": FIELDS,
        "seed": seed,
        "output": folder,
    }
    output_of(*LINKCRC, "simulate", *(f"--{key}={value}" for key, value in options.items()))


def benchmark(tool: str, study: Path, options: argparse.Namespace) -> list[str]:
    output = study / tool
    if tool == "linkcrc":
        command = [*LINKCRC, "run", str(study / "study.yaml"), "-o", str(output)]
    else:
        python = options.recordlinkage_python if tool == "recordlinkage" else sys.executable
        command = [python, PEERS, tool, str(study), str(output)]
    try:
        costs = [measure(command) for _ in range(options.repeats)]
    except ChildProcessError as error:
        return [f"failed: {error}"]
    scores = json.loads(output_of(*LINKCRC, "evaluate", output, study / "truth.csv", "--json"))
    best = "" if tool == "linkcrc" else output_of(sys.executable, PEERS, "best-f1", study, output)
    return [
        f"{statistics.median(cost.seconds for cost in costs):.1f}",
        f"{statistics.median(cost.cpu_seconds for cost in costs):.1f}",
        f"{max(cost.gigabytes for cost in costs):.2f}",
        *(f"{scores[name]:.4f}" for name in ("precision", "recall", "f1")),
        best and f"{float(best):.4f}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--records", type=int, nargs="+", default=[23_000, 100_000])
    parser.add_argument("--scripts", nargs="+", default=["latin", "latin,persian"])
    parser.add_argument("--tools", nargs="+", choices=TOOLS, default=TOOLS)
    parser.add_argument("--repeats", type=int, default=3, help="the median time is shown")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--recordlinkage-python", default=sys.executable)
    options = parser.parse_args()

    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    header = ["Records", "Scripts", "Tool", "Seconds", "CPU seconds", "Peak GB"]
    header += ["Precision", "Recall", "F1", "F1 at the best threshold"]
    print("|", " | ".join(header), "|\n" + "|---" * len(header) + "|")
    for records in options.records:
        for scripts in options.scripts:
            with tempfile.TemporaryDirectory() as folder:
                make_study(Path(folder), records, scripts, options.seed)
                for tool in options.tools:
                    row = [f"{records:,}", scripts, tool, *benchmark(tool, Path(folder), options)]
                    print("|", " | ".join(row), "|", flush=True)


if __name__ == "__main__":
    main()
