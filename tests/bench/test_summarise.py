import json
import subprocess
import sys
from pathlib import Path

SCRIPT = Path(__file__).parents[2] / "bench" / "summarise.py"


def run(name, milliseconds, **fields):
    known = {"threads_used": 2, "nodes": 10, "arcs": 2000, "bytes_per_arc": 90, "label": "ipm 7"}
    times = {"real_time": milliseconds, "time_unit": "ms"}
    return {"name": f"{name}/manual_time", "run_type": "iteration", **times, **known, **fields}


def summarise(folder, *runs):
    results = folder / "results.json"
    context = {"num_cpus": 2, "mhz_per_cpu": 3000}
    results.write_text(json.dumps({"context": context, "benchmarks": runs}))
    command = [sys.executable, SCRIPT, results, "--csv", folder]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_each_set_has_its_mean_and_worst_against_the_faster_peer(tmp_path):
    page = summarise(
        tmp_path,
        *(run("solve/one/a/auto", time) for time in (900, 100, 50)),
        run("solve/one/a/auto", 1, run_type="aggregate"),
        run("solve/one/a/lemon_cs", 400),
        run("solve/one/a/lemon_ns", 50),
        run("solve/one/b/auto", 125),
        run("solve/one/b/lemon_cs", 4000, stopped=1),
        run("warm/one/b/costs", 10, speedup=12.5),
        run("solve/two/c/auto", 10),
        run("solve/two/c/lemon_cs", 30),
    ).stdout
    assert "| one | pdnet | 2 | 2 | 4.00 | 3.16 | 0.500 (a) |" in page
    assert "| two | pdnet | 1 | 2 | 3.00 | 3.00 | 3.00 (c) |" in page
    assert "| a | 10 | 2,000 | 90 | ipm | 0.0500 (simplex) | 0.100 | 0.500 |" in page
    assert "| > 4.00 (scaling) | 0.125 | > 32.0 |" in page
    assert "| b | 0.0100 (speedup 12.5) |" in page
    assert (tmp_path / "one.csv").read_text().splitlines()[1:] == ["a,0.1,,0.05", "b,0.125,,"]


def test_a_failed_solve_gives_no_tables(tmp_path):
    failure = run("solve/one/a/auto", 0, error_occurred=True, error_message="the answers differ")
    result = summarise(tmp_path, failure)
    assert (result.returncode, result.stdout) == (1, "")
    assert "the answers differ" in result.stderr
