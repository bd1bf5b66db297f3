"""Sends 90 lorries from a port to a town, on roads that get slower as they fill."""

import pdnet

PLACES = ["port", "bridge", "tunnel", "town"]
# From, to, minutes on an empty road, and minutes more for each lorry on it.
ROADS = [(0, 1, 10, 1), (1, 3, 40, 0), (0, 2, 45, 0), (2, 3, 5, 2), (0, 3, 130, 0)]

tail, head, minutes, delay = zip(*ROADS, strict=True)
# Each of x lorries takes minutes + delay * x, so together they take minutes * x + delay * x^2.
result = pdnet.solve(tail, head, [90, 0, 0, -90], cost=minutes, quadratic=delay, routes=True)

for route in result.routes or []:
    print(route.amount, "lorries:", " > ".join(PLACES[node] for node in route.nodes))
print(result.objective, "minutes in all")
assert result.flow.tolist() == [40, 40, 20, 20, 30]
