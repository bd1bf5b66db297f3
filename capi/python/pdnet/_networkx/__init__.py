"""The object through which NetworkX calls pdnet."""

import functools
import inspect
import logging
from collections.abc import Callable, Iterator
from typing import Any

import networkx as nx

from .._errors import OutOfRangeError
from . import _matching, _max_flow, _min_cost
from ._numbers import UnsuitableError

_log = logging.getLogger("pdnet.networkx")

# Without options all of these give a maximum flow, and one and the same cut.
_FLOW_FUNCTIONS = (
    None,
    nx.flow.boykov_kolmogorov,
    nx.flow.dinitz,
    nx.flow.edmonds_karp,
    nx.flow.preflow_push,
    nx.flow.shortest_augmenting_path,
)


def _or_networkx(function: Callable[..., Any], module: Any = nx) -> Callable[..., Any]:
    """Leaves unsuitable data to the function of the same name in NetworkX.

    They show only once the graph has been read, which `can_run` would have to do a second time.
    NotImplementedError would fall back too, but not under `backend="pdnet"`.
    """
    name = function.__name__

    @functools.wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        # An iterator of nodes may have to serve twice.
        arguments = tuple(list(x) if isinstance(x, Iterator) else x for x in arguments)
        try:
            return function(*arguments, **keywords)
        except (UnsuitableError, OutOfRangeError) as reason:
            _log.info("%s is left to NetworkX: %s", name, str(reason))
        # Before version 3.4, `backend="networkx"` is an ImportError.
        return getattr(module, name).orig_func(*arguments, **keywords)

    return staticmethod(call)


@functools.cache
def _signature(name: str) -> inspect.Signature:
    return inspect.signature(getattr(Backend, name))


class Backend:
    """It has no graph type of its own: every call reads the NetworkX graph as it is then."""

    network_simplex = _or_networkx(_min_cost.network_simplex)
    min_cost_flow = _or_networkx(_min_cost.min_cost_flow)
    min_cost_flow_cost = _or_networkx(_min_cost.min_cost_flow_cost)
    max_flow_min_cost = _or_networkx(_min_cost.max_flow_min_cost)
    maximum_flow = _or_networkx(_max_flow.maximum_flow)
    maximum_flow_value = _or_networkx(_max_flow.maximum_flow_value)
    minimum_cut = _or_networkx(_max_flow.minimum_cut)
    minimum_cut_value = _or_networkx(_max_flow.minimum_cut_value)
    minimum_weight_full_matching = _or_networkx(
        _matching.minimum_weight_full_matching, nx.bipartite
    )

    @staticmethod
    def can_run(name: str, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> bool | str:
        """True, or the reason why not."""
        try:
            given = _signature(name).bind(*arguments, **keywords).arguments
        except TypeError as error:  # such as `cutoff` or `residual`
            return str(error)
        if given.get("flow_func") not in _FLOW_FUNCTIONS:
            return "flow_func is the caller's own"
        if any(callable(given.get(role)) for role in ("demand", "capacity", "weight")):
            return "a function stands for the name of an attribute"
        return True

    @staticmethod
    def convert_from_nx(graph: Any, *_arguments: Any, **_keywords: Any) -> Any:
        """The graph itself, since a copy would go stale in NetworkX's cache after an edit.

        NetworkX is about to store the result in the table that is dropped here. If it stayed, the
        graph would refer to itself, and each later call would warn of a staleness that cannot be.
        """
        cache = getattr(graph, "__networkx_cache__", None) or {}
        cache.get("backends", {}).pop("pdnet", None)
        return graph

    @staticmethod
    def convert_to_nx(result: Any, **_keywords: Any) -> Any:
        return result
