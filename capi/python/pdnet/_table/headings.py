"""Which column of a table holds what. The command follows the same rules."""

import re
from collections.abc import Hashable, Mapping, Sequence

from .._errors import InvalidArgumentError
from .spelling import is_one_edit

Choices = Mapping[str, Hashable | None]
"""The caller's headings by role; None says that no column has the role."""

# For each role its own heading, and then the synonyms.
ARC_HEADINGS = {
    "from": "from source tail origin src fromnode",
    "to": "to target head destination dest dst sink tonode",
    "cost": "cost weight unitcost",
    "capacity": "capacity cap upper upperbound max maximum",
    "lower": "lower lowerbound min minimum",
    "quadratic": "quadratic quadraticcost",
    "two_way": "twoway bidirectional undirected",
}
NODE_HEADINGS = {
    "node": "node name id nodeid nodename vertex place location",
    "supply": "supply",
    "demand": "demand",
    "node_capacity": "capacity nodecapacity cap throughput",
}
_REQUIRED = ("from", "to", "node")
# A shorter word is one edit from too many others: cost from post, lower from power.
_SHORTEST_MISSPELT = 6


def _key_of(heading: Hashable) -> str:
    """The letters and digits in lower case, up to any unit in brackets."""
    return re.sub(r"[(\[\uff08].*|[\W_]", "", str(heading).lower(), flags=re.DOTALL)


def is_heading(heading: Hashable, ours: str) -> bool:
    """Whether it is this heading of ours, in any case and with any spaces or punctuation."""
    return not re.search(r"[(\[]", str(heading)) and _key_of(heading) == _key_of(ours)


def _resembles(heading: Hashable, ours: str) -> bool:
    key = _key_of(heading)
    if ours in key:
        return not is_heading(heading, "reduced_cost")
    return len(ours) >= _SHORTEST_MISSPELT and is_one_edit(key, ours)


def check_choices(choices: Choices) -> None:
    roles = [*ARC_HEADINGS, *NODE_HEADINGS]
    for role in choices:
        if role not in roles:
            raise InvalidArgumentError(f"columns has no key {role!r}; there are {', '.join(roles)}")


def assign_roles(
    table: str, header: Sequence[Hashable], roles: dict[str, str], choices: Choices
) -> dict[str, Hashable]:
    """The heading for each role. Raises rather than guess, or leave out one that seems meant."""
    chosen = {role: choices[role] for role in roles if role in choices}
    free = [heading for heading in header if heading not in chosen.values()]
    found = {}
    for role, words in roles.items():
        own, *synonyms = words.split()
        if role in chosen:
            fitting = [heading for heading in header if heading == chosen[role]]
        else:
            fitting = [heading for heading in free if _key_of(heading) == own]
            fitting = fitting or [heading for heading in free if _key_of(heading) in synonyms]
        if len(fitting) > 1:
            raise InvalidArgumentError(
                f"{table}: the columns {fitting[0]!r} and {fitting[1]!r} could both be {role!r};"
                f" rename one, or choose with columns={{{role!r}: heading}}"
            )
        if fitting:
            found[role] = fitting[0]
        elif role in _REQUIRED or chosen.get(role) is not None:
            raise InvalidArgumentError(
                f"{table}: there is no column {chosen.get(role, role)!r} among {list(header)};"
                f" name it with columns={{{role!r}: heading}}"
            )
    for role in (role for role in roles if role not in found and role not in chosen):
        for heading in free:
            if heading not in found.values() and _resembles(heading, roles[role].split()[0]):
                raise InvalidArgumentError(
                    f"{table}: if {heading!r} is the column {role!r}, give"
                    f" columns={{{role!r}: {heading!r}}}; if there is none, {{{role!r}: None}}"
                )
    return found
