"""A misspelt name makes a node that flow cannot pass: a listed node without arcs, or an unlisted
one with arcs on one side only."""

import itertools
import unicodedata
from collections.abc import Hashable
from typing import Any

import numpy as np

from .._errors import InvalidArgumentError
from .._named import is_unlimited
from .frames import Frame
from .reading import TableNetwork
from .spelling import folded, is_one_edit, nearest_name, similar_name

# More dead ends than this are the shape of the network, and each costs a pass over the names.
_MOST_STRAYS = 16
# Shorter names are often one edit apart by design.
_SHORTEST_MISSPELT = 4


def check_stray_nodes(arcs: Frame, nodes: Frame, network: TableNetwork) -> list[str]:
    """Raises if such a node has a supply, or is one slip from another name.

    Returns warnings for those that are a little further from one, or that alone are unlisted.
    """
    names, plain = network.names, network.plain
    out, into = (np.bincount(ends, minlength=len(names)) for ends in (plain.tail, plain.head))
    has_arcs = out + into > 0
    if len(unreachable := np.flatnonzero(~has_arcs & (plain.supply != 0))):
        node = int(unreachable[0])
        match = nearest_name(names[node], itertools.compress(names, has_arcs.tolist()))
        hint = (
            ""
            if match is None
            else f"; the nearest name among the arcs is {_set_apart(match, names[node])}"
        )
        nodes.fail(node, "node", f"has a supply or a demand, but no arc{hint}")

    is_passable = (out > 0) & (into > 0)
    goes_both_ways = network.two_way | (plain.lower < 0)
    is_passable[plain.tail[goes_both_ways]] = is_passable[plain.head[goes_both_ways]] = True
    is_stray = ~is_passable | (out + into < 2)
    is_stray[: nodes.rows] = (~has_arcs & ~is_unlimited(network.node_capacity))[: nodes.rows]
    if not 0 < np.count_nonzero(is_stray) <= _MOST_STRAYS:
        return []
    texts: list[Any] = list(
        itertools.compress(names, map(isinstance, names, itertools.repeat(str)))
    )
    lists_all_others = is_stray[nodes.rows :].all()
    warnings = []
    for node in np.flatnonzero(is_stray).tolist():
        name = names[node]
        match = similar_name(name, texts) if isinstance(name, str) else None
        if match is None and (node < nodes.rows or not lists_all_others):
            continue
        if node < nodes.rows:
            place, cause = nodes.place(node, "node"), "has a capacity, but no arc"
        else:
            arc = int(((plain.tail == node) | (plain.head == node)).argmax())
            place = arcs.place(arc, "from" if plain.tail[arc] == node else "to")
            cause = "is not in nodes, and no flow can pass through it"
        remedy = "leave the capacity empty" if node < nodes.rows else "list it there"
        hint = "" if match is None else f"; the nearest name is {_set_apart(match, name)}"
        message = f"{place}: {name!r} {cause}{hint}. If it is meant, {remedy}"
        # Where many nodes are unlisted, two of their names can be close by chance.
        is_sure = lists_all_others or node < nodes.rows or folded(match) == folded(name)
        if match is not None and is_sure and _is_one_slip(str(name), folded(match)):
            raise InvalidArgumentError(message)
        warnings.append(message)
    return warnings


def _set_apart(match: Hashable, name: Hashable) -> str:
    looks_alike = len({unicodedata.normalize("NFC", repr(each)) for each in (match, name)}) == 1
    return repr(match) + (", whose accents are stored another way" if looks_alike else "")


def _is_one_slip(name: str, match: str) -> bool:
    """Names that end in a capital are codes or a series, such as "Depot A" and "Depot B"."""
    letters = folded(name)
    is_close = letters == match if "A" <= name[-1] <= "Z" else is_one_edit(letters, match)
    return len(letters) >= _SHORTEST_MISSPELT and is_close
