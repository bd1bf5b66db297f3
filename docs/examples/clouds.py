"""Moves a disc of points onto a spiral by optimal transport, and draws it in clouds.png.

Needs matplotlib.
"""

import matplotlib.pyplot as plt
import numpy as np
import pdnet

POINTS = 2000
random = np.random.default_rng(0)
angle, radius = random.uniform(0, 2 * np.pi, POINTS), np.sqrt(random.uniform(0, 0.5, POINTS))
disc = radius[:, None] * np.column_stack([np.cos(angle), np.sin(angle)])
along = np.sqrt(random.uniform(0.01, 1, POINTS))
spiral = along[:, None] * np.column_stack([np.cos(14 * along), np.sin(14 * along)])
spiral += random.normal(0, 0.025, spiral.shape)

# With one unit at every point the plan is a matching, listed in the order of the rows.
plan = pdnet.transport_points(1, 1, disc, spiral)
target = spiral[plan.columns]
print(f"Wasserstein distance {np.sqrt(plan.objective / POINTS):.4f}")

# The potentials prove it: no pair costs less than its two, and the plan costs the sum of all.
cost = ((disc[:, None] - spiral) ** 2).sum(axis=2)
assert np.array_equal(np.sort(plan.columns), np.arange(POINTS))
assert (cost - plan.row_potential[:, None] - plan.column_potential).min() > -1e-9
assert np.isclose(
    ((disc - target) ** 2).sum(), plan.row_potential.sum() + plan.column_potential.sum()
)

figure, axes = plt.subplots(1, 4, figsize=(8.4, 2.4), layout="constrained")
for axis, share in zip(axes, (0, 1 / 3, 2 / 3, 1), strict=True):
    x, y = (disc + share * (target - disc)).T
    axis.scatter(x, y, c=angle, cmap="hsv", s=3, linewidths=0)
    axis.set(title=f"{share:.0%} of the way", xlim=(-1.1, 1.1), ylim=(-1.1, 1.1), aspect="equal")
    axis.set_axis_off()
figure.savefig("clouds.png", dpi=90)
