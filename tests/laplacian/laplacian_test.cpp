#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "laplacian/solver.hpp"

namespace pdn {
namespace {

using Values = std::vector<double>;
using Ends = std::vector<std::pair<Node, Node>>;

constexpr std::array kApproximations{Approximation::kDiagonal, Approximation::kSpanningForest,
                                     Approximation::kStrongEdges, Approximation::kCholesky};

// A connected graph with weights over `decades` orders of magnitude, and a system that it can
// solve.
struct System {
  System(Node count, Ends ends, double decades) : nodes(count), f(count, 0) {
    std::sort(ends.begin(), ends.end(), [](auto a, auto b) {
      return std::min(a.first, a.second) < std::min(b.first, b.second);
    });
    Random random(1);
    for (const auto& [from, to] : ends) {
      tail.push_back(from);
      head.push_back(to);
      weight.push_back(static_cast<float>(std::pow(10, decades * (random.fraction() - 0.5))));
      const double current = std::sqrt(weight.back()) * (random.fraction() - 0.5);
      f[from] += current;
      f[to] -= current;
    }
  }

  Convergence solve(Approximation approximation, Isa isa, int parts, Values& x) const {
    Team team(parts);
    Monitor monitor;
    LaplacianSolver solver({nodes, tail, head}, isa, 0, team);
    solver.set_weights(weight);
    solver.precondition(approximation, 3);
    x.assign(nodes, 0);
    return solver.solve(f, x, {5000, 1e-14 * nodes}, monitor);
  }

  // Gaussian elimination, with the last node held at zero.
  [[nodiscard]] Values dense_solution() const {
    std::vector<Values> rows(nodes, Values(nodes, 0));
    for (Arc arc = 0; arc < count_of(tail); ++arc) {
      for (const auto& [i, j] : {std::pair{tail[arc], head[arc]}, {head[arc], tail[arc]}}) {
        rows[i][i] += weight[arc];
        rows[i][j] -= weight[arc];
      }
    }
    Values x = f;
    for (Node pivot = 0; pivot < nodes - 1; ++pivot) {
      for (Node i = pivot + 1; i < nodes; ++i) {
        const double factor = rows[i][pivot] / rows[pivot][pivot];
        for (Node j = pivot; j < nodes; ++j) rows[i][j] -= factor * rows[pivot][j];
        x[i] -= factor * x[pivot];
      }
    }
    x.back() = 0;
    for (Node i = nodes - 2; i >= 0; --i) {
      for (Node j = i + 1; j < nodes; ++j) x[i] -= rows[i][j] * x[j];
      x[i] /= rows[i][i];
    }
    return x;
  }

  // In the norm of the Laplacian, which ignores a constant.
  [[nodiscard]] double relative_error(const Values& x, const Values& exact) const {
    double error = 0;
    double size = 0;
    for (Arc arc = 0; arc < count_of(tail); ++arc) {
      const double wanted = exact[tail[arc]] - exact[head[arc]];
      error += weight[arc] * std::pow(x[tail[arc]] - x[head[arc]] - wanted, 2);
      size += weight[arc] * wanted * wanted;
    }
    return std::sqrt(error / size);
  }

  Node nodes;
  std::vector<Node> tail, head;
  std::vector<float> weight;
  Values f;
};

Ends random_graph(Node nodes, int extra_arcs) {
  Random random(2);
  const auto before = [&](Node node) { return static_cast<Node>(random.between(0, node - 1)); };
  Ends ends;
  for (Node node = 1; node < nodes; ++node) ends.emplace_back(node, before(node));
  for (int i = 0; i < extra_arcs; ++i) {
    const Node from = before(nodes);
    ends.emplace_back(from, (from + 1 + before(nodes - 1)) % nodes);
  }
  return ends;
}

// Every edge is a pair of opposite arcs.
Ends grid(Node side) {
  Ends ends;
  for (Node node = 0; node < side * side; ++node) {
    if (node % side > 0) ends.insert(ends.end(), {{node, node - 1}, {node - 1, node}});
    if (node >= side) ends.insert(ends.end(), {{node, node - side}, {node - side, node}});
  }
  return ends;
}

Ends wheel(Node nodes) {
  Ends ends;
  for (Node node = 1; node < nodes; ++node) {
    ends.insert(ends.end(), {{node, 0}, {node, node % (nodes - 1) + 1}});
  }
  return ends;
}

TEST(Laplacian, AgreesWithADenseSolve) {
  for (const System& system :
       {System(2, {{0, 1}}, 0), System(169, grid(13), 3), System(150, wheel(150), 3),
        System(201, random_graph(201, 900), 3), System(130, random_graph(130, 20000), 1)}) {
    const Values exact = system.dense_solution();
    for (const Approximation approximation : kApproximations) {
      for (const Isa isa : {Isa::kBaseline, Isa::kAvx2, Isa::kAvx512}) {
        for (const int parts : {1, 3}) {
          SCOPED_TRACE(testing::Message()
                       << system.nodes << " nodes, " << name_of(approximation) << ", set "
                       << static_cast<int>(isa) << ", " << parts << " parts");
          Values x;
          EXPECT_TRUE(
              system.solve(approximation, std::min(isa, widest_isa()), parts, x).is_reached);
          EXPECT_LT(system.relative_error(x, exact), 1e-5);
        }
      }
    }
  }
}

TEST(Laplacian, TheForestPreconditionerIsExactOnATree) {
  const System tree(3000, random_graph(3000, 0), 8);
  Values x;
  EXPECT_LE(tree.solve(Approximation::kSpanningForest, widest_isa(), 2, x).steps, 2);
}

TEST(Laplacian, CholeskyTakesFewStepsWhateverTheWeights) {
  for (const double decades : {0.0, 6.0, 16.0}) {
    const System system(6400, grid(80), decades);
    Values x;
    const Convergence convergence = system.solve(Approximation::kCholesky, widest_isa(), 2, x);
    EXPECT_TRUE(convergence.is_reached);
    EXPECT_LT(convergence.steps, 70) << decades;
  }
}

TEST(Laplacian, TheCosineStopEndsASolveEarly) {
  const System system(400, grid(20), 1);
  Team team(1);
  Monitor monitor;
  LaplacianSolver solver({system.nodes, system.tail, system.head}, widest_isa(), 0, team);
  solver.set_weights(system.weight);
  const auto steps_for = [&](double cosine) {
    Values x(system.nodes, 0);
    const Convergence convergence = solver.solve(system.f, x, {1000, 0, cosine}, monitor);
    EXPECT_TRUE(convergence.is_reached);
    return convergence.steps;
  };
  EXPECT_LT(steps_for(1e-2), steps_for(1e-8));
}

}  // namespace
}  // namespace pdn
