"""The command's answers, options and signals."""

import contextlib
import gzip
import json
import os
import pty
import random
import re
import signal
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest
from command import CASES, COMMAND, EXAMPLE, ROOT, SMALL, both_formats, posix_only, run

EXITS = {"optimal": 0, "error": 2, "infeasible": 3, "unbalanced": 3, "unbounded": 4}
every_case = pytest.mark.parametrize("path", sorted(CASES.glob("*/*.min")), ids=lambda p: p.stem)


def start(*arguments, **options):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([*COMMAND, *arguments], **{**pipes, **options})


def parse(done):
    return json.loads(done.stdout.decode(), parse_float=Fraction, parse_constant=pytest.fail)


def expected(path):
    status, *value = path.read_text().splitlines()[0].split()[2:]
    return status, value[0] if value else None


def settings(path):
    lines = path.read_text().splitlines()
    return [f"--set={line.split()[2]}" for line in lines if line.startswith("c set ")]


@every_case
@pytest.mark.parametrize("algorithm", ["auto", "ipm", "classic", "simplex"])
def test_case(path, algorithm):
    status, value = expected(path)
    done = run("--set", f"algorithm={algorithm}", *settings(path), path, text=True)
    assert done.returncode == EXITS[status]
    lines = done.stdout.splitlines()
    if status == "error":
        assert done.stderr.startswith(f"{path}:{value}: ")
        assert not lines
    elif status == "optimal":
        assert (lines[0], done.stderr) == ("c status optimal", "")
        assert Fraction(lines[1].removeprefix("s ")) == Fraction(value)
    else:
        assert lines == [f"c status {status}"]
        assert status in done.stderr


@every_case
def test_json_and_check_agree_with_the_case(path):
    status, value = expected(path)
    answer = parse(run("--json", "--duals", *settings(path), path))
    if status == "error":
        assert f"{path.name}:{value}:" in answer["message"]
        return
    assert answer["status"] == status
    solution = run("--duals", *settings(path), path).stdout
    assert run("check", *settings(path), path, "-", input=solution).returncode == 0
    if status == "optimal":
        lines = [line.split() for line in path.read_text().splitlines() if line[:2] == "a "]
        costs = 2 if answer["statistics"]["file_type"] == "quad" else 1
        total = sum(
            Fraction(lines[arc["arc"] - 1][4 + power]) * arc["flow"] ** power
            for arc in answer["flows"]
            for power in range(1, costs + 1)
            if arc["flow"]
        )
        assert total == answer["objective"] == Fraction(value)
        assert len(answer["duals"]) == answer["statistics"]["file_nodes"]


def test_lines_of_a_solution():
    assert run("-", input=SMALL).stdout == b"c status optimal\ns 15\nf 1 3 0\nf 1 2 5\nf 2 3 5\n"
    lines = run("-", "--nonzero", "--duals", input=gzip.compress(SMALL)).stdout.splitlines()
    assert lines[2:4] == [b"f 1 2 5", b"f 2 3 5"]
    first, second, third = (int(line.split()[2]) for line in lines[4:])
    assert (first - second, second - third) == (1, 2)


def test_routes():
    problem = b"p min 3 3\nn 1 2.5\nn 3 -2.5\na 1 2 0 9 1\na 3 2 -9 0 -1\na 2 2 0 4 -1\n"
    solution = run("-", "--routes", input=problem).stdout
    assert solution.splitlines()[-2:] == [b"c path 2.5 1 2 3", b"c cycle 4 2 2"]
    assert parse(run("-", "--routes", "--json", input=problem))["routes"] == [
        {"amount": 2.5, "nodes": [1, 2, 3], "arcs": [1, 2]},
        {"amount": 4, "nodes": [2, 2], "arcs": [3]},
    ]
    assert "routes" not in parse(run("-", "--json", input=problem))


def test_a_long_route_is_one_line_that_the_check_passes_over(tmp_path):
    nodes = 30_000
    arcs = "".join(f"a {node} {node + 1} 0 1 1\n" for node in range(1, nodes))
    (tmp_path / "in").write_text(f"p min {nodes} {nodes - 1}\nn 1 1\nn {nodes} -1\n{arcs}")
    solution = run("--routes", tmp_path / "in").stdout
    assert list(map(int, solution.splitlines()[-1].split()[3:])) == list(range(1, nodes + 1))
    assert run("check", tmp_path / "in", "-", input=solution).returncode == 0


def test_even_ties():
    problem = b"p min 2 3\nn 1 12\nn 2 -12\n" + b"a 1 2 0 inf 1\n" * 3
    assert run("-", "--set", "ties=even", input=problem).stdout.count(b"f 1 2 4\n") == 3


def test_json_counts_from_one():
    answer = parse(run("--json", "--nonzero", "--set=index_base=0", "-", input=SMALL))
    assert answer["flows"] == [
        {"arc": 2, "tail": 1, "head": 2, "flow": 5},
        {"arc": 3, "tail": 2, "head": 3, "flow": 5},
    ]


@pytest.mark.parametrize(
    ("text", "key", "proof"),
    [
        (
            b"p min 2 1\nn 1 8\nn 2 -8\na 1 2 0 5 1",
            "cut",
            {"nodes": [1], "supply": 8, "capacity": 5},
        ),
        (b"p min 1 2\na 1 1 0 1 1\na 1 1 0 inf -3", "cycle", {"arcs": [2], "cost": -3}),
        (b"p min 2 0\nn 1 8\nn 2 -6", "imbalance", 2),
    ],
)
def test_json_says_why(text, key, proof):
    assert parse(run("--json", "-", input=text))[key] == proof


def test_names_in_any_script(tmp_path):
    name = "Zürich 東京 🚚"
    (tmp_path / f"{name}.min").write_bytes(SMALL)
    assert run(f"{name}.min", "-o", f"{name}.sol", cwd=tmp_path).returncode == 0
    assert (tmp_path / f"{name}.sol").read_bytes().startswith(b"c status optimal\ns 15\n")
    complaint = run(name, cwd=tmp_path).stderr.decode()
    assert complaint == f"{name}: cannot open: No such file or directory\n"


def test_standard_input_is_binary():
    """Text mode on Windows would end at the byte 26, and drop the 13 before a 10."""
    packed = gzip.compress(b"c \x1a\r\n" + SMALL, compresslevel=0)
    assert b"\x1a\r\n" in packed
    assert run("-", input=packed).stdout.startswith(b"c status optimal\ns 15\n")


@posix_only
def test_any_bytes_stay_text(tmp_path):
    pieces = [
        b'"',
        b"\\",
        b"\x1b[2J",
        b"\n",
        b"\xff",
        b"\xc2\x9b",
        b"\xed\xa0\x80",
        b"\xe2\x82",
        b"\xc3\xa9",
    ]
    generator = random.Random(1 + int(os.environ.get("PDNET_FIRST_SEED", "0")))
    for _ in range(20):
        junk = b"".join(generator.choices(pieces, k=6))
        path = os.fsencode(tmp_path) + b"/" + junk
        Path(os.fsdecode(path)).write_bytes(b"p min 2 1\na 1 2 0 1 x" + junk)
        for arguments in ([path], [EXAMPLE, "--start", path], ["check", EXAMPLE, path]):
            done = run("--json", *arguments)
            assert done.returncode == 2
            assert parse(done)["message"] == done.stderr.decode().removesuffix("\n")
            assert parse(done)["message"].isprintable()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "no problem file"),
        (["a", "b"], "one problem at a time"),
        (["--frob", "a"], "unknown option '--frob'"),
        (["a", "-o"], "-o needs a value"),
        (["--set", "threads", "a"], "NAME=VALUE"),
        (["--set", "algorithm=magic", "a"], "simplex"),
        (["check", "a"], "two files"),
        (["check", "-", "-"], "standard input"),
        (["--", "--json"], "--json: cannot open"),
    ],
)
def test_bad_usage(arguments, cause):
    done = run(*arguments, text=True)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr


def test_help_and_manuals_list_the_same_options():
    assert re.fullmatch(rb"pdnet \d+\.\d+\.\d+\n", run("--version").stdout)
    text = run("--help", text=True).stdout
    assert "algorithm=auto" in text
    options = set(re.findall(r"--[a-z][-a-z]*", text))
    for manual in ("docs/pdnet.1", "docs/command.md"):
        assert (
            set(re.findall(r"--[a-z][-a-z]*", (ROOT / manual).read_text().replace("\\", "")))
            == options
        )


def test_log_goes_to_standard_error():
    done = run("-vv", "--set", "algorithm=ipm", EXAMPLE)
    assert done.stderr
    assert done.stdout == run("--set", "algorithm=ipm", EXAMPLE).stdout


def test_check_names_the_fault():
    assert run("check", EXAMPLE, "-", input=run(EXAMPLE).stdout).stdout.startswith(b"correct")
    done = run(
        "check", "--json", EXAMPLE, "-", input=run(EXAMPLE).stdout.replace(b"\ns ", b"\ns 1")
    )
    assert (done.returncode, parse(done)["status"]) == (1, "wrong_solution")
    assert b"1182" in done.stderr


def test_start_from_a_solution():
    earlier = run("--duals", "--nonzero", EXAMPLE).stdout
    for start_text in (earlier, b"f 1 3 1e320\nd 2 7"):
        answer = parse(run("--json", "--start", "-", EXAMPLE, input=start_text))
        assert (answer["objective"], answer["statistics"]["warm_started"]) == (182, 1)
    for fault in (b"f 6 1 3", b"d 7 0", b"f 1 3 nan", b"f 1 3 1 1", b"p min 6 8"):
        done = run("--start", "-", EXAMPLE, input=b"s 1\n" + fault)
        assert (done.returncode, done.stderr[:11]) == (2, b"<stdin>:2: ")


FORMS = {
    "plain": str.encode,
    "gzip": lambda text: gzip.compress(text.encode()),
    "windows": lambda text: text.upper().replace("\n", "\r\n").encode("utf-16"),
    "reversed": lambda text: "\n".join(reversed(text.splitlines())).encode(),
    "commented": lambda text: text.replace("\n", " c 1\n").encode(),
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
@pytest.mark.parametrize("path", sorted(CASES.glob("*/*.sol")), ids=lambda p: p.stem)
def test_check_and_start_take_the_same_files(path, form):
    problem, solution = path.with_suffix(".min"), form(path.read_text())
    cost = expected(problem)[1]
    checked = run("check", problem, "-", input=solution)
    assert checked.stdout.decode() == f"correct: optimal, objective {cost}\n"
    answer = parse(run("--json", "--start", "-", problem, input=solution))
    assert (answer["objective"], answer["statistics"]["warm_started"]) == (int(cost), 1)


def test_a_finding_without_flows_is_no_start():
    problem = CASES / "integer/short_of_capacity.min"
    answer = parse(run("--json", "--start", "-", problem, input=run(problem).stdout))
    assert (answer["status"], answer["statistics"]["warm_started"]) == ("infeasible", 0)


@both_formats
@posix_only
def test_closed_pipe_is_quiet(wide, form):
    with start(*form, wide, restore_signals=False) as process:
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == -signal.SIGPIPE


def with_default_signals():
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@posix_only
def test_signal_while_reading(number):
    with start("-", preexec_fn=with_default_signals) as process:
        # More than a pipe holds, so the command is past its start once this returns.
        process.stdin.write(b"c\n" * 100000)
        process.stdin.flush()
        process.send_signal(number)
        assert process.stdout.read() == b"c status interrupted\n"
    assert process.returncode == 5


def test_ctrl_c_while_text_keeps_coming():
    """Wine turns SIGINT into Ctrl-C."""
    comments = b"c\n" * 100000
    with start("-", bufsize=0, preexec_fn=with_default_signals) as process:
        process.stdin.write(comments)
        process.send_signal(signal.SIGINT)
        with contextlib.suppress(BrokenPipeError):
            for _ in range(10000):
                process.stdin.write(comments)
        assert process.communicate()[0] == b"c status interrupted\n"
    assert process.returncode == 5


@both_formats
@posix_only
def test_signal_while_writing(wide, form):
    with start(*form, wide, preexec_fn=with_default_signals) as process:
        process.stdout.read(1)
        process.send_signal(signal.SIGINT)
        assert process.wait() == 5


@posix_only
def test_progress_on_a_terminal_is_erased():
    screen, terminal = pty.openpty()
    # Waiting for the solution keeps the command at work for as long as the test needs.
    with start("check", EXAMPLE, "-", stderr=terminal) as process:
        os.close(terminal)
        assert os.read(screen, 9) == b"\rsolving:"
        process.communicate(run(EXAMPLE).stdout)
    assert process.returncode == 0
    shown = b""
    # A terminal hands its text over in pieces, and fails once all is read.
    with contextlib.suppress(OSError):
        while piece := os.read(screen, 1 << 16):
            shown += piece
    os.close(screen)
    assert re.search(rb"\r +\r$", shown)
