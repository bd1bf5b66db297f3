#!/usr/bin/env python3
"""Times the command on tables of growing size, apart from the solve: time_tables.py COMMAND.

"Load" is a run that stops at once, as its supplies do not balance. "Load and write" is a whole run
without supplies, whose optimum is plain at the start. Each is the least processor time of three.
"""

import argparse
import os
import random
import subprocess
import tempfile
from pathlib import Path

ROWS_FOR_A_NODE = 10


def write_arcs(path: Path, rows: int) -> None:
    draw = random.Random(0).randrange
    nodes = rows // ROWS_FOR_A_NODE
    with path.open("w", encoding="utf-8") as file:
        file.write("from,to,cost,capacity,carrier\n")
        for row in range(rows):
            ends = f"Städte {row % nodes},Städte {draw(nodes)}"
            file.write(f"{ends},{draw(1, 10**4) / 100},{draw(1000)},line {draw(50)}\n")


def measure(command: list[str | Path], code: int) -> tuple[float, int]:
    """The processor seconds, and the peak memory in MB."""
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) != code:
        raise RuntimeError(f"{command} did not end with code {code}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss // 1000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command")
    parser.add_argument("--rows", type=int, nargs="+", default=[250_000, 1_000_000, 4_000_000])
    options = parser.parse_args()
    print("| Rows | Load | Load and write |\n| --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        arcs, nodes = Path(folder, "arcs.csv"), Path(folder, "nodes.csv")
        for rows in options.rows:
            write_arcs(arcs, rows)
            cells = [f"{rows:,}"]
            for supply, code in ((1, 3), (0, 0)):
                nodes.write_text(f"node,supply\nStädte 0,{supply}\n", encoding="utf-8")
                command = [options.command, arcs, "--nodes", nodes, "--set", "threads=1"]
                seconds, memory = min(measure(command, code) for _ in range(3))
                cells.append(f"{seconds:.2f} s, {memory} MB")
            print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
