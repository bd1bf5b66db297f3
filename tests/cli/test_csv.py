"""Tables as people save them, and what the command writes for them."""

import csv
import gzip
import io
import json
import os
import re
import unicodedata
from fractions import Fraction

import pytest
from command import CASES, ROOT, SMALL, posix_only, run

ARCS = "from,to,cost,capacity\nOslo,Bergen,4.5,10\nOslo,Tromsø,9,\nBergen,Tromsø,3,4\n"
NODES = "node,supply\nOslo,12\nBergen,-5\nTromsø,-7\n"
ANSWER = """from,to,cost,capacity,flow,reduced_cost
Oslo,Bergen,4.5,10,9,0
Oslo,Tromsø,9,,3,0
Bergen,Tromsø,3,4,4,-1.5
"""


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def save(name, data):
    with open(name, "wb") as file:
        file.write(data if isinstance(data, bytes) else data.encode())


def load(name):
    with open(name, "rb") as file:
        return file.read().decode()


def solve(arcs=ARCS, nodes=NODES, *options):
    save("arcs.csv", arcs)
    save("nodes.csv", nodes)
    done = run("arcs.csv", "--nodes", "nodes.csv", *options)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    return done


def as_json(arcs=ARCS, nodes=NODES, *options):
    return json.loads(solve(arcs, nodes, "--json", *options).stdout, parse_float=Fraction)


def flows(answer):
    return [(arc["tail"], arc["head"], arc["flow"]) for arc in answer["flows"]]


def rows_of(text, **dialect):
    return list(csv.reader(io.StringIO(text, newline=""), **dialect))


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def test_the_answer_is_the_table_with_two_more_columns():
    done = solve()
    assert (done.returncode, done.stdout) == (0, ANSWER)
    assert done.stderr == "optimal: 12 delivered at a cost of 79.5\n"
    assert solve(ARCS, NODES, "-q").stderr == ""
    assert solve(ANSWER).stdout == ANSWER


def test_other_columns_and_the_order_are_kept():
    arcs = 'note,To,km,From,Cost\n"a, ""b""\nc",y,007,x,2\n,y,1.50,x,1\n'
    rows = rows_of(solve(arcs, "node,supply\nx,1\ny,-1\n").stdout)
    assert [row[:5] for row in rows] == rows_of(arcs)
    assert [row[5:] for row in rows] == [["flow", "reduced_cost"], ["0", "1"], ["1", "0"]]


def european(text):
    return text.replace(",", ";").replace(".", ",")


FORMS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf16": lambda text: text.replace(",", "\t").encode("utf-16"),
    "utf16_without_mark": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: european(text).replace("\n", "\r\n").encode("cp1252"),
    "old_mac": lambda text: text.replace("\n", "\r"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bars": lambda text: text.replace(",", "|"),
    "all_quoted": lambda text: re.sub(r"[^,\n]+", r' "\g<0>" ', text),
    "quoted_decimal_comma": lambda text: text.replace("4.5", '"4,5"'),
    "spaces": lambda text: text.replace(",", "\u00a0, ").rstrip(),
    "title": lambda text: f'"Plan" for May\nFrom:,1 May,To:,31 May\nName,x\n\n{text}',
    "excel_separator": lambda text: "sep=;\n" + european(text),
    "empty_rows": lambda text: text.replace("\n", "\n,,\n \n"),
    "empty_columns": lambda text: "," + text.replace("\n", ",\n,"),
    "padded_rows": lambda text: text.replace("\n", ",\n").replace(",\n", "\n", 1),
    "short_rows": lambda text: text.replace(",\n", "\n"),
    "synonyms": lambda text: text.replace("from,to,cost", "SOURCE,Target,weight"),
    "units": lambda text: text.replace("cost,capacity", "Unit cost (€),Capacity [t]"),
    "notation": lambda text: text.replace("-", "\u2212").replace("4.5", "45E-1"),
    "infinity": lambda text: text.replace(",\n", ",Inf\n"),
    "demand": lambda text: text.replace("supply", "supply,demand").replace(",-", ",,"),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms_give_the_clean_result(form):
    answer = as_json(FORMS[form](ARCS), FORMS[form](NODES))
    assert answer["objective"] == Fraction("79.5")
    assert flows(answer) == [("Oslo", "Bergen", 9), ("Oslo", "Tromsø", 3), ("Bergen", "Tromsø", 4)]


def test_the_answer_is_saved_as_the_table_was():
    solve(FORMS["windows"](ARCS), NODES, "-o", "out.csv")
    assert load("out.csv") == "\ufeff" + european(ANSWER)
    solve(ARCS, NODES, "-o", "out.TSV")
    assert load("out.TSV") == ANSWER.replace(",", "\t")


def test_wide_characters_across_chunks():
    name = "😀" * 20000
    arcs = f"from,to,cost\n{name},x{name},1\nx{name},{name},1\n".encode("utf-16")
    assert flows(as_json(arcs, "node,supply\n"))[1] == ("x" + name, name, 0)


@pytest.mark.parametrize(
    ("separator", "costs", "options", "total"),
    [
        (",", ["1.234"], [], "1.234"),
        (";", ["1,234", "0,5"], [], "1.734"),
        (";", ["1.234", "1.000,5"], [], "2234.5"),
        (",", ['"1,234"', '"1,000,000"'], [], "1001234"),
        (";", ["1\u202f234,5", "1'000"], [], "2234.5"),
        (",", ['"1,234"'], ["--decimal", "point"], "1234"),
        (",", ['"1,234"'], ["--decimal", "comma"], "1.234"),
        (",", ["0.123456789012345678"], [], "0.123456789012345678"),
        (",", ["9007199254740993", "0.5"], [], "9007199254740993.5"),
    ],
)
def test_numbers_are_exact(separator, costs, options, total):
    rows = [["from", "to", "lower", "capacity", "cost"], *(["a", "a", "1", "1", c] for c in costs)]
    arcs = "\n".join(map(separator.join, rows))
    assert as_json(arcs, "node,supply", *options)["objective"] == Fraction(total)


def test_the_other_table_bears_on_a_point():
    arcs, nodes = "from\tto\tcost\na\tb\t4,5", "node\tsupply\na\t1.200\nb\t-1.200"
    assert "'1.200' is ambiguous" in solve(arcs, nodes).stderr
    arcs, nodes = (text.replace(",", ".").replace("\t", ";") for text in (arcs, nodes))
    assert as_json(arcs, nodes)["objective"] == Fraction("5.4")


def with_column(heading, cell):
    return f"from,to,cost,{heading}\nOslo,Bergen,1,{cell}\nOslo,Tromsø,1\n"


@pytest.mark.parametrize(
    ("arcs", "place", "cause"),
    [
        (ARCS.replace("10", '"1,234"'), "row 2, column 'capacity'", "'1,234' is ambiguous"),
        (european(ARCS).replace("4,5", "1.234"), "row 2, column 'cost'", "'1.234' is ambiguous"),
        (european(ARCS).replace(";3;", ";3.5;"), "row 4, column 'cost'", "comma, as row 2 has"),
        (ARCS.replace(",9,", ",9,5,"), "row 3", "5 cells, but the header has 4"),
        (ARCS.replace(",9,", ",9 kr,"), "row 3, column 'cost'", "'9 kr' is not a number"),
        (ARCS.replace(",9,", ",1e999,"), "row 3, column 'cost'", "beyond the range"),
        (ARCS.replace(",9,", ",-inf,"), "row 3, column 'cost'", "cannot be a cost"),
        (ARCS.replace("10", "-1"), "row 2, column 'capacity'", "below the lower bound 0"),
        ("Plan\n\n" + ARCS + "Total,,16.5,14\n", "row 7, column 'to'", "name of the node"),
        (ARCS.replace("Oslo,T", '"Oslo,T'), "row 3, column 'from'", "never closed"),
        (ARCS.replace("Oslo", '"Oslo'), "row 2, column 'from'", "follows the closing quote"),
        (ARCS.encode() + b"Bod\xf8,Oslo", "row 5, column 'from'", "is not UTF-8"),
        (b"from,to\n\x81,x", "row 2, column 'from'", "neither UTF-8 nor Windows-1252"),
        (ARCS + "a,b" + "," * 16383, "row 5", "more than 16384 columns"),
        (ARCS.replace("capacity", "capacty"), "row 1, column 'capacty'", "capacity='capacty'"),
        (ARCS.replace("cost", "cost per t"), "row 1, column 'cost per t'", "--column cost="),
        (ARCS.replace("capacity", "Cost"), "row 1, column 'Cost'", "could both be 'cost'"),
        (with_column("two_way", "maybe"), "row 2, column 'two_way'", "not yes or no"),
        (with_column("two_way,lower", "y,1"), "row 2, column 'lower'", "a two-way arc"),
        (with_column("two_way", "y").replace("1", "-1"), "row 2, column 'cost'", "a two-way arc"),
        (with_column("lower", "1").replace("1,1", "inf,1"), "row 2, column 'cost'", "forbids"),
        (with_column("lower", "inf"), "row 2, column 'lower'", "cannot be a lower bound"),
        (with_column("quadratic", "-2"), "row 2, column 'quadratic'", "negative"),
        ("from,to,cost\na,b,1\n" + ARCS, "row 3", "4 cells, but the header has 3"),
        ("a,b,km\nx,source,1\nsource,sink,4\n", "none of the first 50 rows", "from=HEADING"),
        ("\n", "the file is empty", ""),
        (b"PK\3\4\0\0", "this is a workbook", "CSV"),
        (gzip.compress(ARCS.encode())[:-12], "the gzip data is cut short", ""),
    ],
    ids=lambda value: "" if len(value) > 30 or isinstance(value, bytes) else value,
)
def test_faults_name_their_place(arcs, place, cause):
    save("out.csv", "before")
    done = solve(arcs, NODES, "-o", "out.csv")
    assert (done.returncode, done.stdout, load("out.csv")) == (2, "", "before")
    assert done.stderr.startswith(f"arcs.csv: {place}")
    assert cause in done.stderr


@pytest.mark.parametrize(
    ("nodes", "options", "message"),
    [
        (NODES + "Oslo,1\n", [], "row 5, column 'node': 'Oslo' is in row 2 already"),
        (NODES.replace("12", "inf"), [], "row 2, column 'supply': the amount is infinite"),
        ("node,supply,capacity\nOslo,0,-1", [], "row 2, column 'capacity': the capacity is neg"),
        ("node,supply,capacity\nOslo,0,1", ["--set=supply_mode=at_most"], "row 2, column 'cap"),
        (NODES, ["--column", "supply=Stock"], "row 1: there is no column 'Stock'"),
    ],
)
def test_faults_of_nodes(nodes, options, message):
    done = solve(ARCS, nodes, *options)
    assert done.returncode == 2
    assert done.stderr.startswith(f"nodes.csv: {message}")


@pytest.mark.parametrize("quote", ["", '"'])
def test_the_largest_cell(quote):
    def with_note(size):
        return with_column("note", quote + "x" * (size - 2 * len(quote)) + quote)

    assert solve(with_note(131072)).returncode == 0
    # The damaged end would be the fault if the reader went on to it.
    done = solve(gzip.compress(with_note(5_000_000).encode())[:-12])
    assert "row 2, column 'note': the cell is longer than 131072 bytes" in done.stderr
    assert "longer than 131072 bytes" in solve(with_note(131073)).stderr


def test_other_headings():
    arcs = ARCS.replace("from,to,cost,capacity", "Fra,Til,Beløp,weight").encode("cp1252")
    names = ["from=fra", "to=Til", "cost=Beløp", "capacity=weight", "node=By", "supply=Tonn"]
    options = [f"--column={name}" for name in names]
    answer = as_json(arcs, NODES.replace("node,supply", "By,Tonn"), *options)
    assert answer["objective"] == Fraction("79.5")
    assert as_json(ARCS, NODES, "--column", "capacity=")["objective"] == 75
    assert "has no column 'cost'" in solve(ARCS.replace("cost", "km")).stderr
    done = solve(ARCS.replace("capacity", "Flow"), NODES, "--column", "capacity=Flow")
    assert "the answer's 'flow' would replace this column" in done.stderr


def test_the_synonyms_in_the_manual():
    manual = (ROOT / "docs/tables.md").read_text()
    rows = re.findall(r"^\| (Arcs|Nodes) \| `(\w+)` \|[^|]*\|([^|]*)\|$", manual, re.MULTILINE)
    assert len(rows) == 11
    for table, heading, synonyms in rows:
        for synonym in re.findall(r"`([\w ]+)`", synonyms):
            # Two columns for one role are refused, and the message names the role.
            others = [own for own in ("from", "to", "node") if own != heading]
            header = ",".join([synonym, synonym, *others])
            done = solve(header) if table == "Arcs" else solve(ARCS, header)
            assert re.search(f"could both be '(node_)?{heading}'", done.stderr), synonym


@pytest.mark.parametrize(
    ("arcs", "nodes", "code", "place", "name", "match"),
    [
        (ARCS, NODES.replace("Bergen", "Bregne"), 2, "nodes.csv: row 3", "Bregne", "Bergen"),
        ("from,to\n007,8\n", "node,supply\n7,1\n8,-1", 2, "nodes.csv: row 2", "7", "007"),
        (ARCS + "Oslo,Bergn,1,1", NODES, 2, "arcs.csv: row 5, column 'to'", "Bergn", "Bergen"),
        (ARCS + "OSLO,Bergen,1,1", NODES, 2, "arcs.csv: row 5, column 'from'", "OSLO", "Oslo"),
        (ARCS + "Oslo,Tromsoe,1,1", NODES, 0, "warning: arcs.csv: row 5", "Tromsoe", "Tromsø"),
        (ARCS, "node,supply,capacity\nBergn,0,3", 2, "nodes.csv: row 2", "Bergn", "Bergen"),
    ],
)
def test_a_misspelt_node_is_named_with_its_match(arcs, nodes, code, place, name, match):
    done = solve(arcs, nodes)
    assert done.returncode == code
    assert re.match(f"{place}.*: '{name}' .*nearest name.* is '{match}'", done.stderr)


def test_unlisted_nodes_are_no_fault():
    more = "Oslo,Berge,9,\nBerge,Bergen,9,\nOslo,Depot 1,1,\nOslo,Depot 2,1,\n"
    done = solve(ARCS + more, NODES + "Bergn,0\n", "-q")
    assert (done.returncode, done.stderr) == (0, "")


def test_close_names_among_many_unlisted_ones_are_solved():
    more = "Oslo,town 10,9,\ntown 10,Bergen,9,\nOslo,town 100,1,\nOslo,gown 10,1,\n"
    done = solve(ARCS + more, NODES, "-q")
    assert done.returncode == 0
    assert re.fullmatch("warning: .* 'gown 10' .* is 'town 10'.*\n", done.stderr)


def test_the_only_unlisted_node_is_in_doubt():
    done = solve(ARCS + "Kristiania,Bergen,1,1")
    assert done.returncode == 0
    assert done.stderr.startswith("warning: arcs.csv: row 5, column 'from': 'Kristiania' is not in")


def test_accents_may_be_stored_apart():
    name = "".join(map(chr, [*range(0xC0, 0x180), *range(0x218, 0x21C)]))
    arcs = f"from,to\n{unicodedata.normalize('NFD', name)},b"
    assert flows(as_json(arcs, f"node,supply\n{name},1\nb,-1")) == [(name, "b", 1)]


def test_names_stay_text():
    names = ["=1+1", "+x", "-2+3", "@a", "'t Zand", "-5", "007", "7", 'a"b;c,\nd', "</script>&\\n"]
    arcs = [["from", "to", "cost", "=note"], *([name, "z", "-1.5", " =A1"] for name in names)]
    arcs.append(["''=x", "z", "1", "-12,5"])
    names.append("'=x")
    nodes = as_csv([["node", "supply"], *([row[0], 1] for row in arcs[1:]), ["z", -len(names)]])
    written = solve(as_csv(arcs), nodes, "--duals", "--routes").stdout
    for cell in (cell for row in rows_of(written) for cell in row):
        assert not re.match(r"\s*[-=+@]", cell) or re.fullmatch(r"-[\d.,]+", cell)
    assert rows_of(written)[len(names)][:4] == arcs[-1]
    solve(as_csv(arcs), nodes, "-o", "out.csv", "--nodes-output", "prices.csv")
    again = solve(load("out.csv"), load("prices.csv"), "--json").stdout
    assert [tail for tail, _, _ in flows(json.loads(again))] == names
    assert "<" not in again


def test_prices_and_routes():
    options = ["--nodes-output", "prices.csv", "--routes-output", "routes.csv"]
    assert solve(ARCS, NODES, *options).stdout == ANSWER
    prices = rows_of(load("prices.csv"))
    assert [row[:2] for row in prices] == rows_of(NODES)
    assert [Fraction(prices[1][2]) - Fraction(row[2]) for row in prices[1:]] == [0, 4.5, 9]
    assert load("routes.csv").splitlines() == [
        "route,amount,from,to",
        "1,5,Oslo,Bergen",
        "2,4,Oslo,Bergen",
        "2,4,Bergen,Tromsø",
        "3,3,Oslo,Tromsø",
    ]
    together = solve(ARCS, NODES, "--duals", "--routes").stdout
    assert together == "\n".join([ANSWER, load("prices.csv"), load("routes.csv")])
    answer = as_json(ARCS, NODES, "--duals", "--routes")
    assert answer["nodes"] == ["Oslo", "Bergen", "Tromsø"]
    assert answer["duals"] == [Fraction(row[2]) for row in prices[1:]]
    assert answer["routes"][1] == {"amount": 4, "nodes": answer["nodes"], "arcs": [1, 3]}
    assert solve(ARCS + "Bergen,Oslo,1,1", NODES, "--nonzero").stdout == ANSWER


def test_two_way_arcs_and_node_capacities():
    arcs = "from,to,cost,two_way\nhub,a,1,yes\nhub,b,1,\na,b,5,no\nb,c,2,TRUE\n"
    nodes = "node,supply,capacity\na,5,\nhub,,3\nb,-5,\n"
    rows = rows_of(solve(arcs, nodes).stdout)
    assert [row[4] for row in rows[1:]] == ["-3", "3", "2", "0"]
    assert [row[5] for row in rows[1:4]] == ["0", "0", "0"]


@pytest.mark.parametrize(
    ("arcs", "nodes", "code", "message"),
    [
        (
            "from,to,capacity,cost\nOslo,Bergen,,1\nBergen,Oslo,,1\nOslo,Tromsø,20,\nBergen,Tromsø,5,",
            "node,supply\nOslo,20\nBergen,10\nTromsø,-30",
            3,
            "infeasible: Oslo and Bergen must ship out 30, but the arcs that leave them allow only"
            " 25: Oslo to Tromsø (20) and Bergen to Tromsø (5)",
        ),
        (
            "from,to,cost\na,b,1\na,b,inf",
            "node,supply,capacity\na,5,2.5\nb,-5",
            3,
            "infeasible: a must ship out 5, but the arcs that leave it allow only 2.5:"
            " the capacity of a (2.5)",
        ),
        (
            "from,to,lower,cost\na,b,3,1",
            "node,supply\na,1\nb,-1",
            3,
            "infeasible: b can take in only 1, but the arcs that reach it bring at least 3:"
            " a to b (at least 3)",
        ),
        (
            "from,to,cost\nb,a,1",
            "node,supply\na,1\nb,-1",
            3,
            "infeasible: a must ship out 1, but no arc leaves it",
        ),
        (
            "from,to,cost\na,a,-2",
            "node,supply",
            4,
            "unbounded: the cycle of a to a costs -2 a unit, and can carry any amount",
        ),
    ],
)
def test_proofs_use_the_names(arcs, nodes, code, message):
    save("out.csv", "before")
    done = solve(arcs, nodes, "-o", "out.csv")
    assert (done.returncode, done.stderr, load("out.csv")) == (code, message + "\n", "before")
    answer = as_json(arcs, nodes)
    assert answer["message"] == message
    if code == 3:
        assert message.startswith("infeasible: " + " and ".join(answer["cut"]["nodes"]))


def test_a_maximum_flow_between_unlimited_nodes():
    nodes = "node,supply,demand\nOslo,inf,\nTromsø,,inf"
    done = solve(ARCS.replace("9,", "9,1"), nodes, "--set", "supply_mode=max_flow")
    assert done.stderr == "optimal: 5 delivered at a cost of 39\n"
    done = solve(ARCS, nodes, "--set", "supply_mode=max_flow")
    assert done.stderr.startswith("unbounded: the path of Oslo to Tromsø joins")


@pytest.mark.parametrize("path", sorted(CASES.glob("[dhi]*/*.min")), ids=lambda path: path.stem)
def test_a_table_gives_what_its_dimacs_file_does(path):
    lines = [line.split() for line in path.read_text().splitlines()]
    options = [f"--set={line[2]}" for line in lines if line[:2] == ["c", "set"]]
    arcs = [line[1:] for line in lines if line[:1] == ["a"]]
    for arc in arcs:
        arc[3] = "" if arc[3] == "-1" and Fraction(arc[2]) >= 0 else arc[3]
    header = ["from", "to", "lower", "capacity", "cost", "quadratic"]
    nodes = [["node", "supply"], *(line[1:] for line in lines if line[:1] == ["n"])]
    answer = as_json(as_csv([header, *arcs]), as_csv(nodes), *options)
    wanted = json.loads(run("--json", *options, path).stdout, parse_float=Fraction)
    assert answer["status"] == wanted["status"]
    assert answer.get("objective") == wanted.get("objective")


def test_start_from_an_answer_with_other_rows():
    rows = [
        f"n{i},n{(i * 7 + j) % 300},{i * j % 11 + 1},9,y" for i in range(300) for j in (1, 2, 3)
    ]
    header = "from,to,cost,capacity,two_way\n"
    nodes = "node,supply,capacity\nn0,20,\nn150,-20,\nn9,,1"
    solve(header + "\n".join(rows), nodes, "-o", "out.csv", "--nonzero")
    changed = header + "\n".join(["n0,new,1,1", "new,n150,1,1", *reversed(rows[:-5])])
    warm, cold = as_json(changed, nodes, "--start", "out.csv"), as_json(changed, nodes)
    assert warm["objective"] == cold["objective"]
    assert [each["statistics"]["warm_started"] for each in (warm, cold)] == [1, 0]


def test_a_table_is_known_without_options():
    save("cycle.txt", "cost,from,to,capacity\n-1,a,b,2\n0,b,a,\n")
    done = run("cycle.txt", "--duals")
    column = [row[-2] for row in rows_of(done.stdout.decode()) if row]
    assert column == ["flow", "2", "2", "node", "a", "b"]
    assert b"without --nodes" in done.stderr
    save("dimacs.csv", SMALL)
    assert run("dimacs.csv").stdout.startswith(b"c status optimal")
    save("nodes.csv", NODES)
    assert run("-", "--nodes", "nodes.csv", input=ARCS.encode()).stdout.decode() == ANSWER


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["-o", "nodes.csv"], "would overwrite the problem"),
        (["--nodes-output", "arcs.csv"], "would overwrite the problem"),
        (["-o", "x", "--dot", "./x"], "is the file of -o too"),
        (["-o", "-", "--dot", "-"], "is the file of -o too"),
        (["--column", "price=x"], "there are from, to, cost"),
        (["--decimal", "dot"], "point or comma"),
    ],
)
def test_bad_usage(options, cause):
    done = solve(ARCS, NODES, *options)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr
    assert (load("arcs.csv"), load("nodes.csv")) == (ARCS, NODES)


@posix_only
def test_no_file_is_replaced_unless_all_can_be_written():
    save("out.csv", "before")
    done = solve(ARCS, NODES, "-o", "out.csv", "--nodes-output", "/dev/full")
    assert (done.returncode, load("out.csv")) == (1, "before")
    assert sorted(os.listdir()) == ["arcs.csv", "nodes.csv", "out.csv"]
