"""solve_table on frames and dicts; on random tables, it and the command against an LP."""

import copy
import csv
import importlib
import io
import json
import math
import os
import random
import re
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import numpy as np
import pdnet
import pytest
from scipy.optimize import linprog
from seeds import seeds

ARCS = {
    "from": ["Oslo", "Oslo", "Bergen"],
    "to": ["Bergen", "Tromsø", "Tromsø"],
    "cost": [4.5, 9, 3],
    "capacity": [10, None, 4],
}
NODES = {"node": ["Oslo", "Bergen", "Tromsø"], "supply": [12, -5, -7]}


def as_csv(table):
    text = io.StringIO()
    csv.writer(text).writerows([table, *zip(*table.values(), strict=True)])
    return text.getvalue()


def library(name):
    return pytest.importorskip(name)


KINDS = {
    "lists": copy.deepcopy,
    "arrays": lambda table: {name: np.array(column) for name, column in table.items()},
    "text": lambda table: {
        c[0]: c[1:] for c in zip(*csv.reader(io.StringIO(as_csv(table))), strict=True)
    },
    "pandas": lambda table: library("pandas").read_csv(io.StringIO(as_csv(table))),
    "pandas_nullable": lambda table: library("pandas").DataFrame(table).convert_dtypes(),
    "pandas_text": lambda table: library("pandas").read_csv(io.StringIO(as_csv(table)), dtype=str),
    "pandas_category": lambda table: library("pandas").DataFrame(table).astype("category"),
    "polars": lambda table: library("polars").read_csv(as_csv(table).encode()),
    "polars_text": lambda t: library("polars").read_csv(as_csv(t).encode(), infer_schema=False),
}


@pytest.fixture(params=KINDS)
def kind(request):
    return KINDS[request.param]


def headings(table):
    return list(getattr(table, "columns", table))


def test_the_answer_is_the_callers_tables(kind):
    arcs, nodes = kind({"note": ["a", "b", "c"], **ARCS}), kind(NODES)
    result = pdnet.solve_table(arcs, nodes, routes=True)
    assert result.objective == 79.5
    assert type(result.arcs) is type(result.nodes) is type(arcs)
    assert headings(result.arcs) == [*headings(arcs), "flow", "reduced_cost"]
    assert headings(nodes) == ["node", "supply"]
    assert list(result.arcs["flow"]) == [9, 3, 4]
    assert list(result.arcs["reduced_cost"]) == [0, 0, -1.5]
    potential = list(result.nodes["potential"])
    assert [potential[0] - each for each in potential] == [0, 4.5, 9]
    assert result.routes[1] == (4, NODES["node"], [0, 2])
    assert headings(pdnet.solve_table(result.arcs, result.nodes).arcs) == headings(result.arcs)
    assert list(pdnet.solve_table(arcs).nodes["node"]) == NODES["node"]


def test_empty_cells_leave_integers_whole(kind):
    arcs = {"from": ["a"] * 2, "to": ["b"] * 2, "quadratic": [1, 1], "cost": [None, 0]}
    arcs["two_way"] = [True, None]
    result = pdnet.solve_table(kind(arcs), kind({"node": ["a", "b"], "demand": [-3, 3]}))
    assert (result.objective, sorted(result.arcs["flow"])) == (5, [1, 2])


def test_a_missing_name(kind):
    with pytest.raises(
        ValueError, match=r"^arcs: row 1, column 'to': .* is not the name of a node"
    ):
        pdnet.solve_table(kind({**ARCS, "to": ["Bergen", None, "Tromsø"]}), kind(NODES))


def test_the_index_of_pandas():
    frame = library("pandas").DataFrame
    arcs = frame(ARCS, index=[7, 7, 2])
    result = pdnet.solve_table(arcs, frame(NODES).set_index("node"))
    assert list(result.arcs["flow"].items()) == [(7, 9), (7, 3), (2, 4)]
    assert result.nodes.potential["Oslo"] - result.nodes.potential["Tromsø"] == 9


def test_numbers_as_people_compute_them():
    big = 2**53 + 1
    arcs = {"from": [1, 1], "to": [(2, 3)] * 2, "cost": [1, 2], "capacity": [big, None]}
    result = pdnet.solve_table(arcs, {"node": [1, (2, 3)], "supply": [big + 1, -big - 1]})
    assert result.arcs["flow"] == [big, 1]
    arcs |= {"cost": [Decimal("0.1"), 0.3], "capacity": np.array([0.7, np.nan], np.float32)}
    result = pdnet.solve_table(arcs, {"node": [1, (2, 3)], "supply": [0.7, -0.7]})
    assert result.arcs["flow"] == [0.7, 0]
    arcs |= {"cost": [0.1, math.inf], "capacity": np.ma.masked_equal([-1, 5], -1)}
    result = pdnet.solve_table(arcs, {"node": [1, (2, 3)], "supply": [1 / 3, -1 / 3]})
    assert result.arcs["reduced_cost"] == [0, math.inf]
    assert (
        pdnet.solve_table({"from": [], "to": [], "cost": []}, {"node": [], "supply": []}).objective
        == 0
    )


def test_headings():
    arcs = dict(zip(["Source", "TARGET", "km", "Capacity (t)"], ARCS.values(), strict=True))
    assert pdnet.solve_table(arcs, NODES, columns={"cost": "km"}).objective == 79.5
    assert pdnet.solve_table(ARCS, NODES, columns={"capacity": None}).objective == 75
    with pytest.warns(UserWarning, match="no column 'cost'") as caught:
        pdnet.solve_table(arcs, NODES)
    assert caught[0].filename == __file__


def test_the_synonyms_are_those_of_the_manual():
    manual = (Path(__file__).parents[2] / "docs/tables.md").read_text()
    rows = re.findall(r"^\| (?:Arcs|Nodes) (\| `.*\|.*\|.*\|)$", manual, re.MULTILINE)
    cells = [row.split("|") for row in rows]
    listed = [" ".join(re.findall(r"`(\w+)`", row[1] + row[3])).replace("_", "") for row in cells]
    known = importlib.import_module("pdnet._table.headings")
    assert listed == [*known.ARC_HEADINGS.values(), *known.NODE_HEADINGS.values()]


@pytest.mark.parametrize(
    ("arcs", "nodes", "message"),
    [
        ({"cost": [1, "4,5", 3]}, {}, "arcs: row 1, column 'cost': '4,5' is not a number"),
        ({"cost": [1, 2]}, {}, "arcs: the columns differ in length"),
        ({"cost": [1, -math.inf, 3]}, {}, "arcs: row 1, column 'cost': -inf cannot"),
        ({"lower": [0, 0, 5]}, {}, "arcs: row 2, column 'capacity': 4 is below the lower bound"),
        ({"two_way": ["n", "?", ""]}, {}, "arcs: row 1, column 'two_way': '?' is not yes or no"),
        ({"two_way": [0, 1, 0], "lower": [0, 1, 0]}, {}, "arcs: row 1, column 'lower': 1 is"),
        ({"Cost": [1, 2, 3]}, {}, "arcs: the columns 'cost' and 'Cost' could both be 'cost'"),
        ({"quadratc": [1, 2, 3]}, {}, "arcs: if 'quadratc' is the column 'quadratic', give"),
        (
            {},
            {"node": ["Oslo", "Bergen", "Oslo"]},
            "nodes: row 2, column 'node': 'Oslo' is in row 0",
        ),
        ({}, {"supply": [math.inf, 0, 0]}, "nodes: row 0, column 'supply': inf is infinite"),
        ({}, {"capacity": [1, -1, 1]}, "nodes: row 1, column 'capacity': -1 is negative"),
    ],
)
def test_faults_name_their_place(arcs, nodes, message):
    with pytest.raises(pdnet.InvalidArgumentError, match="^" + re.escape(message)):
        pdnet.solve_table(ARCS | arcs, NODES | nodes)


def test_misspelt_nodes():
    with pytest.raises(ValueError, match=r"'Bregne' has a supply .* is 'Bergen'"):
        pdnet.solve_table(ARCS, NODES | {"node": ["Oslo", "Bregne", "Tromsø"]})
    with pytest.raises(ValueError, match=r" 7 has a supply .* is '007'"):
        pdnet.solve_table({"from": ["007"], "to": ["8"]}, {"node": [7, "8"], "supply": [1, -1]})
    with pytest.raises(ValueError, match=r"row 2, column 'from': 'Bergn' is not .* is 'Bergen'"):
        pdnet.solve_table(ARCS | {"from": ["Oslo", "Oslo", "Bergn"]}, NODES)
    with pytest.warns(UserWarning, match=r"'Tromsoe' is not .* is 'Tromsø'"):
        pdnet.solve_table(ARCS | {"to": ["Bergen", "Tromsø", "Tromsoe"]}, NODES)
    with pytest.warns(UserWarning, match=r"row 2, column 'to': 'Kyiv' is not in nodes"):
        pdnet.solve_table(ARCS | {"to": ["Bergen", "Tromsø", "Kyiv"]}, NODES)
    with pytest.raises(ValueError, match="accents are stored another way"):
        pdnet.solve_table(
            {"from": ["Malmo\u0308"], "to": ["a"]}, {"node": ["Malmö"], "supply": [1]}
        )


def ring(nodes):
    steps = [(node, step) for node in range(nodes) for step in (1, 7, 31)]
    return {
        "from": [f"n{node}" for node, _ in steps],
        "to": [f"n{(node + step) % nodes}" for node, step in steps],
        "cost": [node * step % 13 + step for node, step in steps],
        "capacity": [None if node % 5 else 6 for node, _ in steps],
    }


def test_no_python_runs_for_each_row(kind):
    def lines_run(nodes):
        tables = kind(ring(nodes)), kind({"node": ["n0", "n50"], "supply": [1, -1]})
        lines = []

        def trace(frame, _event, _argument):
            if "pdnet" in frame.f_code.co_filename and "_callbacks" not in frame.f_code.co_filename:
                lines.append(frame.f_lineno)
                return trace

        pdnet.solve_table(*tables)
        sys.settrace(trace)
        try:
            pdnet.solve_table(*tables)
        finally:
            sys.settrace(None)
        return len(lines)

    assert 0 < lines_run(2000) < lines_run(100) + 500


def test_a_warm_start_follows_the_names():
    arcs = ring(400)
    nodes = {"node": ["n0", "n9", "n200"], "supply": [17, 0, -17], "capacity": [None, 2, None]}
    solver = pdnet.Solver(warm_start=True, index_base=1, algorithm="simplex", routes=True)
    solver.solve_table(arcs, nodes)
    arcs = {name: column[::-1] for name, column in arcs.items()}
    nodes = {name: column[::-1] for name, column in nodes.items()}
    warm, cold = (
        solver.solve_table(arcs, nodes),
        pdnet.solve_table(arcs, nodes, algorithm="simplex"),
    )
    assert (warm.objective, warm.statistics["warm_started"]) == (cold.objective, 1)
    assert warm.statistics["pivots"] < cold.statistics["pivots"] / 2
    assert {(route.nodes[0], route.nodes[-1]) for route in warm.routes} == {("n0", "n200")}
    potentials = (result.nodes["potential"] for result in (warm, cold))
    assert len({potential[0] - potential[2] for potential in potentials}) == 1
    with pytest.raises(pdnet.InfeasibleError, match=r"the capacity of n0 \(1\)") as error:
        solver.solve_table(arcs, nodes | {"capacity": [None, 2, 1]})
    assert (error.value.cut, solver.get("index_base")) == (["n0"], 1)


def random_tables(seed):
    choose = random.Random(seed).choice
    names, unit = list("abcde")[: choose([2, 3, 5])], choose([1, 0.25])
    rows = []
    for index in range(len(names) + choose([0, 4, 9])):
        two_way = choose([False, True])
        lower = 0 if two_way else choose([0, 0, 0, -4, -1, 1])
        cost = choose(
            [0, 0, 1, 3, 7] if two_way else [-2, 0, 1, 5, 5, math.inf if lower < 1 else 2]
        )
        room = choose([None, 1, 4, 9]) if cost < math.inf else None
        ends = names[index % len(names)], choose(names)
        rows.append((*ends, cost * unit, room and (lower + room) * unit, lower * unit, two_way))
    columns = map(list, zip(*rows, strict=True))
    arcs = dict(zip(["from", "to", "cost", "capacity", "lower", "two_way"], columns, strict=True))
    supply = [choose([-2, 0, 0, 2]) * unit for _ in names[1:]]
    capacity = [choose([None, None, 3 * unit, 6 * unit]) for _ in names]
    return arcs, {"node": names, "supply": [-sum(supply), *supply], "capacity": capacity}


def least_cost(arcs, nodes):
    """By a linear program in the flows forward and backward, with no split nodes."""
    ends = [
        [[end == node for end in arcs[side]] for node in nodes["node"]] for side in ("from", "to")
    ]
    leaves, enters = np.array(ends, float)
    cost, lower, two_way = (np.array(arcs[name]) for name in ("cost", "lower", "two_way"))
    upper = np.array([math.inf if each is None else each for each in arcs["capacity"]])
    lower, upper, cost = (np.where(cost == math.inf, 0, each) for each in (lower, upper, cost))
    lower = np.where(two_way, -upper, lower)
    room = [
        (1e9 if c is None else c) - max(b, 0)
        for b, c in zip(nodes["supply"], nodes["capacity"], strict=True)
    ]
    program = linprog(
        np.r_[cost, np.where(two_way, cost, -cost)],
        *(np.c_[enters, leaves], room),
        *(np.c_[leaves - enters, enters - leaves], nodes["supply"]),
        np.maximum(np.c_[np.r_[lower, -upper], np.r_[upper, -lower]], 0),
    )
    return program.fun if program.status == 0 and program.fun > -1e6 else None


def check_optimum(arcs, nodes, flow, reduced_cost, potential, routes):
    out, into = (dict.fromkeys(nodes["node"], 0) for _ in range(2))
    for tail, head, amount in zip(arcs["from"], arcs["to"], flow, strict=True):
        out[tail if amount > 0 else head] += abs(amount)
        into[head if amount > 0 else tail] += abs(amount)
    has_room = {}
    for node, supply, capacity in zip(*nodes.values(), strict=True):
        assert out[node] - into[node] == supply
        assert max(out[node], into[node]) <= (capacity or math.inf)
        has_room[node] = max(out[node], into[node]) < (capacity or math.inf)
    price = dict(zip(nodes["node"], potential, strict=True))
    for *row, amount, reduced in zip(*arcs.values(), flow, reduced_cost, strict=True):
        tail, head, cost, upper, lower, two_way = row
        rise = price[head] - price[tail]
        if two_way:
            amount, rise = abs(amount), rise * np.sign(amount) if amount else -abs(rise)
        assert lower <= amount <= (math.inf if upper is None else upper)
        if cost < math.inf and has_room[tail] and has_room[head]:
            assert reduced == cost + rise
            assert reduced == 0 or amount == (lower if reduced > 0 else upper)
    carried = [0] * len(flow)
    for amount, passed, rows in routes:
        for start, end, row in zip(passed[:-1], passed[1:], rows, strict=True):
            assert (start, end)[:: 1 if flow[row] > 0 else -1] == (
                arcs["from"][row],
                arcs["to"][row],
            )
            carried[row] += amount
    assert carried == list(map(abs, flow))


def run_command(folder, arcs, nodes):
    (folder / "nodes.csv").write_text(as_csv(nodes))
    command = [os.environ["PDNET_COMMAND"], "-", "--nodes", folder / "nodes.csv"]
    options = ["--json", "--duals", "--routes"]
    done = subprocess.run([*command, *options], input=as_csv(arcs).encode(), capture_output=True)
    return json.loads(done.stdout)


@pytest.mark.skipif("PDNET_COMMAND" not in os.environ, reason="the command's path is not given")
def test_random_tables(tmp_path):
    outcomes = set()
    for seed in seeds(int(os.getenv("PDNET_CASES", "200"))):
        arcs, nodes = random_tables(seed)
        wanted, answer = least_cost(arcs, nodes), run_command(tmp_path, arcs, nodes)
        outcomes.add(answer["status"])
        if wanted is None:
            with pytest.raises((pdnet.InfeasibleError, pdnet.UnboundedError)) as error:
                pdnet.solve_table(arcs, nodes)
            assert str(error.value) == answer["message"], seed
            continue
        result = pdnet.solve_table(arcs, nodes, routes=True)
        assert result.objective == answer["objective"] == pytest.approx(wanted), seed
        added = (result.arcs["flow"], result.arcs["reduced_cost"], result.nodes["potential"])
        check_optimum(arcs, nodes, *added, result.routes)
        added = ([arc[key] for arc in answer["flows"]] for key in ("flow", "reduced_cost"))
        routes = [(r["amount"], r["nodes"], np.subtract(r["arcs"], 1)) for r in answer["routes"]]
        check_optimum(arcs, nodes, *added, answer["duals"], routes)
    assert outcomes == {"optimal", "infeasible", "unbounded"}
