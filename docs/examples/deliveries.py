"""Supplies 200 shops from 5 warehouses at the lowest cost, then again after a price rise."""

import numpy as np
import pdnet

WAREHOUSES, SHOPS = 5, 200
random = np.random.default_rng(1)
position = random.uniform(0, 100, (WAREHOUSES + SHOPS, 2))
stock = np.full(WAREHOUSES, 1500)
orders = random.integers(10, 50, SHOPS)

# One arc from each warehouse to each shop, priced by distance to the cent.
tail = np.repeat(np.arange(WAREHOUSES), SHOPS)
head = np.tile(np.arange(SHOPS) + WAREHOUSES, WAREHOUSES)
cost = np.round(0.08 * np.linalg.norm(position[tail] - position[head], axis=1), 2)
supply = np.concatenate([stock, -orders])

# Not all stock has to be shipped.
solver = pdnet.Solver(supply_mode="supply_limit", warm_start=True)
before = solver.solve(tail, head, supply, cost)
print(f"total cost {before.objective:.2f}, shipped {np.bincount(tail, before.flow)}")

after = solver.solve(tail, head, supply, np.round(cost + 1.5 * (tail == 0), 2))
print(f"with a toll at warehouse 0: {after.objective:.2f}, shipped {np.bincount(tail, after.flow)}")
