/* Ships pallets from two plants to three shops at the lowest cost.
 *   cc shipping.c $(pkg-config --cflags --libs pdnet) && ./a.out */
#include <inttypes.h>
#include <pdnet/pdnet.h>
#include <stdio.h>

#define NODES 6
#define ARCS 8

int main(void) {
  const char* place[NODES] = {"Porto", "Braga", "depot", "Viseu", "Aveiro", "Guarda"};
  const int64_t supply[NODES] = {20, 15, 0, -10, -13, -12};
  const int32_t tail[ARCS] = {1, 2, 1, 2, 3, 3, 3, 2};
  const int32_t head[ARCS] = {3, 3, 4, 6, 4, 5, 6, 5};
  const int64_t cost[ARCS] = {2, 3, 5, 4, 4, 3, 5, 7};
  const int64_t lower[ARCS] = {0, 0, 0, 0, 0, 0, 0, 2};
  const int64_t upper[ARCS] = {15, 10, 8, 9, PDNET_INF, PDNET_INF, PDNET_INF, 6};
  int64_t flow[ARCS];
  int64_t total = 0;

  pdnet_solver* solver = pdnet_create();
  int32_t code = pdnet(solver, NODES, ARCS, tail, head, supply, cost, lower, upper, flow);
  if (code == PDNET_OPTIMAL) code = pdnet_getintinfo(solver, "objective", &total);

  if (code == PDNET_OPTIMAL) {
    printf("total cost %" PRId64 "\n", total);
    for (int arc = 0; arc < ARCS; ++arc) {
      printf("%s -> %s: %" PRId64 "\n", place[tail[arc] - 1], place[head[arc] - 1], flow[arc]);
    }
  } else {
    fprintf(stderr, "%s\n", pdnet_message(solver));
  }
  pdnet_destroy(solver);
  return code == PDNET_OPTIMAL ? 0 : 1;
}
