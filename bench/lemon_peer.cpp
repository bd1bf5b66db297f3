// Compiled as C++17, because LEMON 1.3 uses members of std::allocator that C++20 removed.

#include "lemon_peer.hpp"

#include <lemon/cost_scaling.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <vector>

namespace pdn::bench {
namespace {

using Graph = lemon::SmartDigraph;
constexpr double kSecondsOfRepeats = 0.3;

struct LemonProblem {
  explicit LemonProblem(const PeerInput& input) {
    for (Node node = 0; node < input.nodes; ++node) supply[graph.addNode()] = input.supply[node];
    for (Arc i = 0; i < input.arcs; ++i) {
      const Graph::Arc arc =
          graph.addArc(Graph::nodeFromId(input.tail[i] - 1), Graph::nodeFromId(input.head[i] - 1));
      lower[arc] = input.lower[i];
      upper[arc] = input.upper[i];
      cost[arc] = input.cost[i];
    }
  }
  Graph graph;
  Graph::NodeMap<Flow> supply{graph};
  Graph::ArcMap<Flow> lower{graph};
  Graph::ArcMap<Flow> upper{graph};
  Graph::ArcMap<Cost> cost{graph};
};

template <class Solver>
PeerResult solve(const LemonProblem& problem) {
  const auto start = std::chrono::steady_clock::now();
  Solver solver(problem.graph);
  solver.lowerMap(problem.lower).upperMap(problem.upper).costMap(problem.cost);
  const auto status = solver.supplyMap(problem.supply).run();
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  if (status != Solver::OPTIMAL) return {0, seconds.count(), false, status == Solver::UNBOUNDED};
  return {solver.template totalCost<Int128>(), seconds.count(), true, false};
}

}  // namespace

PeerResult run_lemon(Lemon solver, const PeerInput& input, unsigned most_seconds) {
  const LemonProblem problem(input);
  alarm(most_seconds);
  std::vector<PeerResult> results;
  double spent = 0;
  while (spent < kSecondsOfRepeats) {
    results.push_back(solver == Lemon::kNetworkSimplex
                          ? solve<lemon::NetworkSimplex<Graph, Flow, Cost>>(problem)
                          : solve<lemon::CostScaling<Graph, Flow, Cost>>(problem));
    spent += results.back().seconds;
  }
  std::sort(results.begin(), results.end(),
            [](const PeerResult& a, const PeerResult& b) { return a.seconds < b.seconds; });
  return results[results.size() / 2];
}

}  // namespace pdn::bench
