"""Recovers a landscape from its phase modulo one turn, and draws it in unwrapping.png.

The wrapped steps around a loop of four pixels should sum to 0. Noise leaves some loops with a
whole turn, a residue. A flow between those adds turns to the steps that it crosses, until every
loop sums to 0; the cheapest one changes the least trustworthy steps. Needs matplotlib.
"""

import matplotlib.pyplot as plt
import numpy as np
import pdnet
from numpy.typing import NDArray

Image = NDArray[np.float64]
SIZE, TURN = 200, 2 * np.pi


def wrap(phase: Image) -> Image:
    return phase - TURN * np.round(phase / TURN)


def integrate(corner: float, down: Image, right: Image) -> Image:
    """Adds up the steps, down the first column and then along each row."""
    first = np.cumsum(np.append(corner, down[:, 0]))
    return np.cumsum(np.column_stack([first, right]), axis=1)


def corrected(down: Image, right: Image) -> tuple[Image, Image]:
    residues = np.round((right[:-1] + down[:, 1:] - right[1:] - down[:, :-1]) / TURN).astype(int)
    # A node for each loop, and one more for all that lies outside.
    loops = np.arange(residues.size).reshape(residues.shape)
    node = np.pad(loops, 1, constant_values=residues.size)
    supply = np.append(residues, -residues.sum())
    # A unit from `before` to `after` adds a turn to the step between them, and one back removes it.
    before = np.concatenate([node[1:-1, 1:], node[:-1, 1:-1]], axis=None)
    after = np.concatenate([node[1:-1, :-1], node[1:, 1:-1]], axis=None)
    steps = np.concatenate([down, right], axis=None)
    # A turn is priced by how much it raises the square of its step.
    cost = np.round(100 * (np.pi + np.append(steps, -steps))).astype(int)
    flow = pdnet.solve(np.append(before, after), np.append(after, before), supply, cost).flow
    steps += TURN * (flow[: steps.size] - flow[steps.size :])
    print(f"{np.count_nonzero(residues)} residues, {np.count_nonzero(flow)} steps corrected")
    return steps[: down.size].reshape(down.shape), steps[down.size :].reshape(right.shape)


y, x = np.mgrid[-1 : 1 : SIZE * 1j, -1 : 1 : SIZE * 1j]
hill = 32 * np.exp(-5 * ((x + 0.35) ** 2 + (y + 0.25) ** 2))
hollow = 20 * np.exp(-9 * ((x - 0.45) ** 2 + (y - 0.4) ** 2))
truth = hill - hollow + 5 * x + np.random.default_rng(0).normal(0, 0.7, x.shape)

wrapped = wrap(truth)
down, right = wrap(np.diff(wrapped, axis=0)), wrap(np.diff(wrapped, axis=1))
naive = integrate(truth[0, 0], down, right)
unwrapped = integrate(truth[0, 0], *corrected(down, right))

wrong = [np.count_nonzero(abs(image - truth) > np.pi) for image in (naive, unwrapped)]
print(f"wrong pixels of {truth.size}: {wrong[0]} by adding up the steps, {wrong[1]} with the flow")
assert np.allclose(wrap(unwrapped - wrapped), 0)
assert wrong[1] < truth.size / 1000

figure, axes = plt.subplots(1, 3, figsize=(8.4, 3.1), layout="constrained")
axes[0].imshow(wrapped, cmap="twilight", interpolation="nearest")
for axis, image in zip(axes[1:], (naive, unwrapped), strict=True):
    axis.imshow(image, vmin=truth.min(), vmax=truth.max(), interpolation="nearest")
for axis, title in zip(axes, ("Wrapped", "Steps added up", "Unwrapped by a flow"), strict=True):
    axis.set_title(title)
    axis.set_axis_off()
figure.savefig("unwrapping.png", dpi=90)
