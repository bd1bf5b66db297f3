#!/usr/bin/env python3
"""Draws a CSV table of seconds as an SVG dot chart, on standard output.

The table has a header, a row for each problem and, after the problem's name, a column for each
solver. An empty cell means no result.
"""

import argparse
import csv
import math
import sys
from collections.abc import Iterator
from html import escape
from pathlib import Path

# Okabe and Ito's colours, which stay apart under colour blindness.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9")
WIDTH, LEFT, RIGHT, TOP, ROW = 760, 130, 730, 70, 24

Row = tuple[str, list[float | None]]


def read_table(path: Path) -> tuple[list[str], list[Row]]:
    header, *lines = (line for line in csv.reader(path.read_text().splitlines()) if line)
    rows = [(name, [float(c) if c.strip() else None for c in cells]) for name, *cells in lines]
    if len(header) > len(COLOURS) + 1 or any(len(line) != len(header) for line in lines):
        raise ValueError(f"every row needs the same columns, for up to {len(COLOURS)} solvers")
    return header[1:], rows


def text(x: float, y: float, words: str, anchor: str = "start") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{escape(words)}</text>'


def line(x1: float, y1: float, x2: float, y2: float) -> str:
    return f'<path d="M{x1:.0f} {y1:.0f}L{x2:.0f} {y2:.0f}" stroke="#ddd"/>'


def dot(x: float, y: float, colour: str) -> str:
    return f'<circle cx="{x:.1f}" cy="{y:.0f}" r="5" fill="{colour}" fill-opacity="0.85"/>'


def draw(title: str, solvers: list[str], rows: list[Row]) -> Iterator[str]:
    powers = [math.log10(seconds) for _, cells in rows for seconds in cells if seconds]
    low, high = math.floor(min(powers)), math.floor(max(powers)) + 1
    bottom = TOP + ROW * len(rows)

    def position(power: float) -> float:
        return LEFT + (RIGHT - LEFT) * (power - low) / (high - low)

    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 25}"'
        ' font-family="sans-serif" font-size="13">'
    )
    yield '<rect width="100%" height="100%" fill="white"/>'
    yield text(WIDTH / 2, 20, title, "middle")
    for column, solver in enumerate(solvers):
        x = 30 + (RIGHT - 30) * column / len(solvers)
        yield dot(x, 42, COLOURS[column]) + text(x + 10, 46, solver)
    for power in range(low, high + 1):
        yield line(position(power), TOP - ROW / 2, position(power), bottom - ROW / 2)
        yield text(position(power), bottom + 8, f"{10**power:g} s", "middle")
    for number, (name, cells) in enumerate(rows):
        y = TOP + ROW * number
        yield text(LEFT - 12, y + 4, name, "end") + line(LEFT, y, RIGHT, y)
        for column, seconds in enumerate(cells):
            if seconds:
                yield dot(position(math.log10(seconds)), y, COLOURS[column])
    yield "</svg>"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path)
    parser.add_argument("--title", default="Time to a proven optimum (further left is faster)")
    options = parser.parse_args()
    try:
        print("\n".join(draw(options.title, *read_table(options.table))))
    except (OSError, ValueError) as error:
        sys.exit(f"{options.table}: {error}")


if __name__ == "__main__":
    main()
