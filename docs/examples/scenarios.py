"""Prices a supply network under many scenarios of demand, on Dask's distributed scheduler.

    python scenarios.py [ADDRESS]

Without the address of a scheduler it starts two worker processes on this machine.
Needs dask[distributed], and pdnet on every worker.
"""

import contextlib
import sys

import numpy as np
import pdnet
from distributed import Client, LocalCluster

PLANTS, SHOPS, SCENARIOS = 20, 500, 48


def build_network() -> pdnet.Problem:
    """Each plant can send up to 30 to each shop, and has 900 in all."""
    position = np.random.default_rng(0).uniform(0, 1000, (PLANTS + SHOPS, 2))
    tail = np.repeat(np.arange(PLANTS, dtype=np.int32), SHOPS)
    head = np.tile(np.arange(SHOPS, dtype=np.int32) + PLANTS, PLANTS)
    cost = np.linalg.norm(position[tail] - position[head], axis=1).astype(np.int64)
    supply = np.concatenate([np.full(PLANTS, 900), np.full(SHOPS, -30)])
    return pdnet.Problem(tail, head, supply, cost, np.zeros_like(cost), np.full_like(cost, 30))


def cost_of(scenario: int, network: pdnet.Problem) -> float:
    """Draws the scenario where it is solved, so that only a number travels each way."""
    random = np.random.default_rng(scenario)
    supply = network.supply.copy()
    supply[PLANTS:] = -random.poisson(-supply[PLANTS:] * random.uniform(0.7, 1.3))
    try:
        # The scheduler runs a task on each core, so a solve keeps to one.
        result = pdnet.solve(
            *network._replace(supply=supply), supply_mode="supply_limit", threads=1
        )
    except (pdnet.UnbalancedError, pdnet.InfeasibleError):
        return np.inf
    return result.objective


def local_cluster() -> LocalCluster:
    return LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)


def main() -> None:
    network = build_network()
    cluster = contextlib.nullcontext(sys.argv[1]) if sys.argv[1:] else local_cluster()
    with cluster as scheduler, Client(scheduler) as client:
        (shared,) = client.scatter([network], broadcast=True)  # once to each worker
        costs = np.array(client.gather(client.map(cost_of, range(SCENARIOS), network=shared)))
    served = costs[np.isfinite(costs)]
    print(f"{len(served)} of {SCENARIOS} scenarios can be served")
    print(f"median cost {np.median(served):.0f}, highest {served.max():.0f}")
    # The optimum does not depend on where it was found.
    assert costs.tolist() == [cost_of(scenario, network) for scenario in range(SCENARIOS)]


if __name__ == "__main__":  # the workers import this file
    main()
