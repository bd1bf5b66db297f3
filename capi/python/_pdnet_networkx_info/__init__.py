"""Describes the backend to NetworkX, which reads this at every import.

It stands outside `pdnet`, so that `import networkx` loads neither NumPy nor the library.
"""

from typing import Any

FUNCTIONS = (
    "max_flow_min_cost",
    "maximum_flow",
    "maximum_flow_value",
    "min_cost_flow",
    "min_cost_flow_cost",
    "minimum_cut",
    "minimum_cut_value",
    "minimum_weight_full_matching",
    "network_simplex",
)


def get_info() -> dict[str, Any]:
    return {
        "backend_name": "pdnet",
        "project": "pdnet",
        "package": "pdnet",
        "short_summary": "Exact flows, cuts and matchings from a compiled solver.",
        "functions": {name: {} for name in FUNCTIONS},
    }
