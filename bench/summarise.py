#!/usr/bin/env python3
"""Turns the JSON of one run of pdnet_bench into Markdown tables, on standard output.

Each set of problems gets a table beside LEMON, with the geometric mean and the worst of the ratios.
A time is the median of its repetitions.
"""

import argparse
import csv
import json
import statistics
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

SECONDS = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1.0}
PEERS = {"solve/lemon_ns": "simplex", "solve/lemon_cs": "scaling"}
DEFAULT = "solve/auto"
# The ways to run pdnet that are compared with LEMON.
RIVALS = {DEFAULT: "pdnet", "threads/1": "One thread", "solve/ipm": "`algorithm=ipm`"}
# The second mean counts no ratio above this, so that a few large wins hide no losses.
CAP = 20


@dataclass
class Result:
    seconds: float
    fields: dict[str, Any]

    @property
    def is_stopped(self) -> bool:
        """Whether the time is only a lower bound."""
        return bool(self.fields.get("stopped"))

    def __str__(self) -> str:
        return ("> " if self.is_stopped else "") + figure(self.seconds)


Problem = dict[str, Result]  # by GROUP/VARIANT
Problems = dict[str, Problem]


def figure(value: float) -> str:
    """Three significant digits, without an exponent."""
    exponent = int(f"{value:.2e}".partition("e")[2])
    return f"{value:,.{max(0, 2 - exponent)}f}"


def read_sets(runs: list[dict[str, Any]]) -> dict[str, Problems]:
    repetitions = defaultdict(list)
    for run in runs:
        if run["run_type"] != "iteration" or run["name"].startswith("kernel/"):
            continue
        if not run.get("error_occurred"):
            repetitions[tuple(run["name"].split("/")[:4])].append(run)
        elif "/lemon_" not in run["name"]:
            raise ValueError(f"{run['name']} failed: {run['error_message']}")
        else:
            print(f"{run['name']}: {run['error_message']}", file=sys.stderr)
    sets: dict[str, Problems] = defaultdict(lambda: defaultdict(dict))
    for (group, name, problem, variant), same in repetitions.items():
        seconds = statistics.median(run["real_time"] * SECONDS[run["time_unit"]] for run in same)
        sets[name][problem][f"{group}/{variant}"] = Result(seconds, same[-1])
    return sets


def best_peer(problem: Problem) -> str | None:
    peers = [key for key in PEERS if key in problem]
    return min(peers, key=lambda key: (problem[key].is_stopped, problem[key].seconds), default=None)


def ratios_of(problems: Problems, rival: str) -> dict[str, float]:
    """LEMON's time over the rival's, for the problems that both ran on."""
    return {
        name: problem[peer].seconds / problem[rival].seconds
        for name, problem in problems.items()
        if (peer := best_peer(problem)) and rival in problem
    }


def table(header: list[str], rows: Iterable[list[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def headline(sets: dict[str, Problems]) -> str:
    rows = []
    for name, problems in sets.items():
        for rival, title in RIVALS.items():
            if not (ratios := ratios_of(problems, rival)):
                continue
            threads = max(problems[problem][rival].fields["threads_used"] for problem in ratios)
            worst = min(ratios, key=ratios.__getitem__)
            mean = statistics.geometric_mean(ratios.values())
            capped = statistics.geometric_mean(min(ratio, CAP) for ratio in ratios.values())
            counts = [str(len(ratios)), f"{threads:.0f}"]
            means = [figure(mean), figure(capped)]
            rows.append([name, title, *counts, *means, f"{figure(ratios[worst])} ({worst})"])
    header = ["Set", "Solver", "Problems", "Threads", "Geometric mean", f"Capped at {CAP}", "Worst"]
    return table(header, rows)


def beside_lemon(problems: Problems) -> str:
    ratios = {key: ratios_of(problems, key) for key in RIVALS}
    rivals = [key for key in RIVALS if any(key in problem for problem in problems.values())]
    header = ["Problem", "Nodes", "Arcs", "Bytes an arc", "Method", "LEMON, s"]
    header += [title for key in rivals for title in (f"{RIVALS[key]}, s", "Ratio")]
    rows = []
    for name, problem in problems.items():
        if DEFAULT not in problem:
            continue
        fields, peer = problem[DEFAULT].fields, best_peer(problem)
        row = [name, *(f"{fields[key]:,.0f}" for key in ("nodes", "arcs", "bytes_per_arc"))]
        row += [fields["label"].split()[0], f"{problem[peer]} ({PEERS[peer]})" if peer else ""]
        bound = "> " if peer and problem[peer].is_stopped else ""
        for key in rivals:
            ratio = ratios[key].get(name)
            row += [str(problem.get(key, "")), bound + figure(ratio) if ratio else ""]
        rows.append(row)
    return table(header, rows) if rows else ""


def other_measures(problems: Problems) -> str:
    def cell(result: Result | None) -> str:
        if result is None:
            return ""
        factors = [key for key in ("speedup", "slowdown") if key in result.fields]
        return str(result) + "".join(f" ({key} {figure(result.fields[key])})" for key in factors)

    found = dict.fromkeys(key for problem in problems.values() for key in problem)
    keys = [key for key in found if key not in RIVALS and key not in PEERS]
    rows = [[name, *(cell(problem.get(key)) for key in keys)] for name, problem in problems.items()]
    header = ["Problem", *(f"{key}, s" for key in keys)]
    return table(header, (row for row in rows if any(row[1:]))) if keys else ""


def page(context: dict[str, Any], sets: dict[str, Problems]) -> Iterator[str]:
    yield (
        f"One run on {context['num_cpus']} cores at {context['mhz_per_cpu']} MHz. A ratio is the"
        " time of the faster\nLEMON solver, on one thread, over pdnet's. Where LEMON was stopped,"
        " the means count its limit.\n"
    )
    yield headline(sets)
    for name, problems in sets.items():
        yield f"## {name}\n"
        yield from filter(None, (beside_lemon(problems), other_measures(problems)))


def write_seconds(problems: Problems, path: Path) -> None:
    """The table that draw_chart.py takes. A solver that was stopped has an empty cell."""
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["problem", "pdnet", "pdnet on one thread", "LEMON (the faster solver)"])
        for name, problem in problems.items():
            results = [problem.get(key) for key in (DEFAULT, "threads/1", best_peer(problem) or "")]
            writer.writerow([name, *(r.seconds if r and not r.is_stopped else "" for r in results)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="written by --benchmark_out")
    parser.add_argument("--csv", type=Path, metavar="DIR", help="write SET.csv here for each set")
    options = parser.parse_args()
    try:
        results = json.loads(options.results.read_text())
        sets = read_sets(results["benchmarks"])
        print("\n".join(page(results["context"], sets)), end="")
        for name, problems in sets.items():
            if options.csv and any(DEFAULT in problem for problem in problems.values()):
                write_seconds(problems, options.csv / f"{name}.csv")
    except KeyError as error:
        sys.exit(f"{options.results}: no field {error}")
    except (OSError, ValueError) as error:
        sys.exit(f"{options.results}: {error}")


if __name__ == "__main__":
    main()
