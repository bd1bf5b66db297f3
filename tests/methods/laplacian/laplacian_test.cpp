#include <gtest/gtest.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <algorithm>
#include <cmath>
#include <fstream>
#include <utility>
#include <vector>

#include "methods/laplacian/adaptive_solver.hpp"
#include "methods/laplacian/classic_solver.hpp"
#include "methods/laplacian/pcg.hpp"
#include "support/environment.hpp"
#include "support/every_isa.hpp"
#include "support/test_context.hpp"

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
    TestContext test(isa, parts);
    test.parameters.max_cg_iterations = 5000;
    PcgSolver solver(endpoints(), test.context);
    solver.choose(approximation, 3);
    return solve(solver, x);
  }

  Convergence solve(LaplacianSolver& solver, Values& x) const {
    solver.set_weights(weight);
    x.assign(nodes, 0);
    return solver.solve(f, x, {.energy = 1e-14 * nodes});
  }

  [[nodiscard]] Endpoints endpoints() const { return {nodes, tail, head}; }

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

using LaplacianKernels = EveryIsa;
PDNET_FOR_EVERY_ISA(LaplacianKernels);

TEST_P(LaplacianKernels, AgreeWithADenseSolve) {
  for (const System& system :
       {System(2, {{0, 1}}, 0), System(169, grid(13), 3), System(150, wheel(150), 3),
        System(201, random_graph(201, 900), 3), System(130, random_graph(130, 20000), 1)}) {
    const Values exact = system.dense_solution();
    for (const Approximation approximation : kApproximations) {
      for (const int parts : {1, 3}) {
        SCOPED_TRACE(testing::Message()
                     << system.nodes << " nodes, approximation " << static_cast<int>(approximation)
                     << ", " << parts << " parts");
        Values x;
        EXPECT_TRUE(system.solve(approximation, GetParam(), parts, x).is_reached);
        EXPECT_LT(system.relative_error(x, exact), 1e-5);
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
  TestContext test(widest_isa(), 1);
  PcgSolver solver(system.endpoints(), test.context);
  solver.set_weights(system.weight);
  const auto steps_for = [&](double cosine) {
    Values x(system.nodes, 0);
    const Convergence convergence = solver.solve(system.f, x, {.cosine = cosine});
    EXPECT_TRUE(convergence.is_reached);
    return convergence.steps;
  };
  EXPECT_LT(steps_for(1e-2), steps_for(1e-8));
}

TEST(Laplacian, TheSelfTuningSolversLeaveASlowDiagonal) {
  const System system(400, grid(20), 6);
  const Values exact = system.dense_solution();
  for (const auto& [make, name] :
       {std::pair{&make_adaptive_solver, "cholesky"}, {&make_classic_solver, "tree"}}) {
    TestContext test(widest_isa(), 1);
    const auto solver = make(system.endpoints(), test.context);
    EXPECT_FALSE(solver->has_factor());
    Values x;
    const Convergence convergence = system.solve(*solver, x);
    EXPECT_TRUE(convergence.is_reached);
    EXPECT_EQ(convergence.steps, test.statistics.cg_iterations);
    EXPECT_STREQ(solver->name(), name);
    EXPECT_LT(system.relative_error(x, exact), 1e-5);
  }
}

TEST(Laplacian, ANamedPreconditionerIsKeptEvenIfItFallsShort) {
  const System system(400, grid(20), 6);
  for (const auto make : {&make_adaptive_solver, &make_classic_solver}) {
    TestContext test(widest_isa(), 1);
    test.parameters.preconditioner = PreconditionerChoice::kDiagonal;
    test.parameters.max_cg_iterations = 50;
    const auto solver = make(system.endpoints(), test.context);
    Values x;
    const Convergence convergence = system.solve(*solver, x);
    EXPECT_FALSE(convergence.is_reached);
    EXPECT_EQ(convergence.steps, 50);
    EXPECT_STREQ(solver->name(), "diagonal");
  }
}

// The random graph fills in, so that edges are thinned; the grid has few borders between the parts.
TEST(Threads, LaplaciansAreSolvedByTeamsOfAnySize) {
  for (const System& system :
       {System(2500, grid(50), 4), System(1500, random_graph(1500, 30000), 2)}) {
    Values alone;
    ASSERT_TRUE(system.solve(Approximation::kCholesky, widest_isa(), 1, alone).is_reached);
    for (const Approximation approximation :
         {Approximation::kStrongEdges, Approximation::kCholesky}) {
      for (const int parts : {2, 7}) {
        Values x;
        EXPECT_TRUE(system.solve(approximation, widest_isa(), parts, x).is_reached);
        EXPECT_LT(system.relative_error(x, alone), 1e-5);
      }
    }
  }
}

// A line of Linux's account of this process, in bytes.
double memory_figure(const std::string& name) {
  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with(name)) return 1024 * std::stod(line.substr(name.size()));
  }
  return 0;
}

bool reset_peak_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
  return static_cast<bool>(std::ofstream("/proc/self/clear_refs") << "5" << std::flush);
#else
  return false;
#endif
}

TEST(Laplacian, MemoryDoesNotGrowWithTheTeam) {
#ifndef NDEBUG
  GTEST_SKIP() << "assertions and sanitizers take memory of their own";
#endif
  if (caller::is_emulated()) GTEST_SKIP() << "the emulator takes memory of its own";
  if (!reset_peak_memory()) GTEST_SKIP() << "the peak of memory cannot be measured";
  for (const System& system :
       {System(250'000, grid(500), 6), System(125'000, random_graph(125'000, 875'000), 6)}) {
    const auto bytes_an_arc = [&](int parts) {
      reset_peak_memory();
      const double before = memory_figure("VmRSS:");
      TestContext test(widest_isa(), parts);
      PcgSolver solver(system.endpoints(), test.context);
      solver.choose(Approximation::kCholesky, 3);
      Values x(system.nodes, 0);
      solver.set_weights(system.weight);
      solver.solve(system.f, x, {.energy = HUGE_VAL});
      return (memory_figure("VmHWM:") - before) / count_of(system.tail);
    };
    const double with_two = bytes_an_arc(2);
    EXPECT_LT(bytes_an_arc(16), 1.15 * with_two) << system.nodes << " nodes";
  }
}

}  // namespace
}  // namespace pdn
