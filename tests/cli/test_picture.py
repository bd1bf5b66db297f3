"""The pictures, as Graphviz renders them."""

import csv
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from command import CASES, run

pytestmark = pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
BLUE, ORANGE, RED, GREY, SHADE = "#0072b2", "#e69f00", "#d55e00", "#999999", "#f7d5bf"


def render(dot):
    """The lines of text, the stroke and the fill of each node and arc, by its title."""
    done = subprocess.run(["dot", "-Tsvg"], input=dot, capture_output=True, check=True)
    assert not done.stderr
    parts = {}
    for group in ElementTree.fromstring(done.stdout).iterfind(".//{*}g/{*}g"):
        path = group.find("{*}path")
        lines = [text.text for text in group.iterfind("{*}text")]
        parts[group.findtext("{*}title")] = (lines, path.get("stroke"), path.get("fill"))
    return parts


def draw(folder, arcs, nodes):
    for name, rows in (("arcs.csv", arcs), ("nodes.csv", nodes)):
        with open(folder / name, "w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
    return render(run("arcs.csv", "--nodes", "nodes.csv", "--dot", "-", cwd=folder).stdout)


ARCS = [["from", "to", "cost", "capacity"], "ab14", "bc19", "ac52", "ca19"]


def test_flows_and_full_arcs(tmp_path):
    parts = draw(tmp_path, ARCS, [["node", "supply", "capacity"], "a5", "b04", ["c", -5]])
    assert parts["n1"] == (["a", "supply 5"], "black", "white")
    assert parts["n2"][:2] == (["b", "capacity 4"], ORANGE)
    assert parts["n1->n2"][:2] == (["4 of 4", "cost 1"], ORANGE)
    assert parts["n1->n3"][:2] == (["1 of 2", "cost 5"], BLUE)
    assert parts["n3->n1"][1] == GREY


def test_the_cut(tmp_path):
    parts = draw(tmp_path, ARCS, [["node", "supply"], "a7", "b0", ["c", -7]])
    assert [title for title, part in parts.items() if part[2] == SHADE] == ["n1"]
    assert {title for title, part in parts.items() if part[1] == RED} == {"n1->n2", "n1->n3"}


def test_names_are_not_markup(tmp_path):
    names = ["<b>x</b>", "&amp; &lt;", 'a"];b', "\\N \\l\\", "{a|b}", "Tromsø 東京", "two\nlines"]
    arcs = [["from", "to"], *([name, "x\x01y" + "z" * 20000] for name in names)]
    parts = draw(tmp_path, arcs, [["node"], *([name] for name in names)])
    assert ["\n".join(parts[f"n{node + 1}"][0]) for node in range(len(names))] == names


@pytest.mark.parametrize(
    ("case", "colour"),
    [("short_of_capacity", RED), ("unbounded_cycle", RED), ("quadratic_costs", BLUE)],
)
def test_dimacs_files(case, colour, tmp_path):
    path, picture = CASES / f"integer/{case}.min", tmp_path / "picture.dot"
    assert run(path, "--dot", picture).stdout == run(path).stdout
    parts = render(picture.read_bytes())
    assert parts["n1"][0][0] == "1"
    assert colour in {part[1] for part in parts.values()}


def test_a_large_network_is_refused(wide):
    done = run(wide, "--dot", "-")
    assert (done.returncode, done.stdout) == (2, b"")
    assert b"up to 1000 nodes and arcs" in done.stderr
