"""Finds the name that a misspelt one stands for."""

import difflib
import itertools
import operator
import re
import unicodedata
from collections.abc import Hashable, Iterable

# Keeps the time of a comparison bounded.
_MOST_COMPARED = 100
# About one edit in three letters.
_LEAST_SIMILARITY = 0.7


def folded(name: Hashable) -> str:
    """The name as far as spelling goes: without capitals, and without blanks around it."""
    return unicodedata.normalize("NFC", str(name).strip()[:_MOST_COMPARED]).lower()


def is_one_edit(one: str, other: str) -> bool:
    """Whether at most an insertion, a substitution or a swap of neighbours lies between them."""
    for _end in range(2):
        common = sum(itertools.takewhile(bool, map(operator.eq, one, other)))
        one, other = one[common:][::-1], other[common:][::-1]
    return max(len(one), len(other)) <= 1 or (len(one) == 2 and one == other[::-1])


def nearest_name(name: Hashable, names: Iterable[Hashable], least: float = 0) -> Hashable | None:
    """The most similar of the other names, if its similarity is at least `least`, from 0 to 1."""
    # A spreadsheet drops the zeros at the front of a number.
    others = {folded(other).lstrip("0"): other for other in names if other != name}
    matches = difflib.get_close_matches(folded(name).lstrip("0"), others, 1, least)
    return others[matches[0]] if matches else None


def similar_name(name: str, names: list[str]) -> Hashable | None:
    """Names with other digits are taken to be different by design."""
    letters = folded(name)
    same_end = rf"(?=\s*{re.escape(letters[:1])}|.*{re.escape(letters[-1:])}\s*$)"
    same_digits = "[^0-9]*".join(["", *re.findall("[0-9]", name), ""])
    # The pattern spares most names the comparison, which is slow.
    pattern = re.compile(rf"(?={same_digits}\Z){same_end}", re.IGNORECASE | re.DOTALL)
    candidates = itertools.compress(names, map(pattern.match, names))
    return nearest_name(name, candidates, _LEAST_SIMILARITY)
