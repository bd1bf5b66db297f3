// The parts of an interior point iteration, on one thread, for each instruction set.
#include <benchmark/benchmark.h>

#include <array>

#include "families.hpp"
#include "methods/ipm/iterate.hpp"
#include "methods/laplacian/pcg.hpp"
#include "network/ordering.hpp"
#include "presolve/renumbering.hpp"
#include "presolve/standard_form.hpp"

namespace pdn::bench {
namespace {

constexpr int kSize = 17;
constexpr int kStepsPerSolve = 10;
constexpr int kOctaves = 3;
// Low enough to spread the weights over several orders of magnitude, as in mid-solve.
constexpr double kMu = 1e4;

// Times `kernel(iterate, solver, node vector)` on a mesh.
template <class Kernel>
void time_kernel(benchmark::State& state, const Kernel& kernel) {
  const auto isa = static_cast<Isa>(state.range(0));
  state.SetLabel(std::array{"baseline", "avx2"}.at(state.range(0)));
  const OwnedProblem problem = generate("mesh", kSize, 1);
  Team team(1);
  StandardForm form(problem.view(), validate(problem.view(), team), team);
  Network& network = form.network();
  Renumbering renumbering;
  renumbering.order_nodes(network, order_for_locality(network, team), team);
  renumbering.sort_arcs(network, team);
  Array<double> dy(network.nodes(), 0);
  Iterate iterate(network, dy, kMu, {}, isa, team);
  const Parameters parameters{.max_cg_iterations = kStepsPerSolve};
  Monitor monitor;
  Statistics statistics;
  const Context context{parameters, isa, team, monitor, statistics};
  PcgSolver solver(iterate.endpoints(), context);
  solver.choose(Approximation::kCholesky, kOctaves);
  solver.set_weights(iterate.theta);
  while (state.KeepRunning()) kernel(iterate, solver, dy);
  state.SetItemsProcessed(state.iterations() * network.arcs());
}

void predict(benchmark::State& state) {
  time_kernel(state, [](Iterate& iterate, LaplacianSolver& /*solver*/, Array<double>& dy) {
    benchmark::DoNotOptimize(iterate.predict(dy));
  });
}

void advance(benchmark::State& state) {
  time_kernel(state, [](Iterate& iterate, LaplacianSolver& /*solver*/, Array<double>& dy) {
    iterate.advance({dy.data(), kMu, 1}, {0, 0, 0.1, 0});
  });
}

void factor(benchmark::State& state) {
  time_kernel(state, [](Iterate& iterate, LaplacianSolver& solver, Array<double>& /*dy*/) {
    solver.set_weights(iterate.theta);
  });
}

void ten_pcg_steps(benchmark::State& state) {
  Array<double> f;
  time_kernel(state, [&](Iterate& iterate, LaplacianSolver& solver, Array<double>& dy) {
    f.resize(dy.size());
    iterate.right_side(0, 0, f);
    dy.assign(dy.size(), 0);
    benchmark::DoNotOptimize(solver.solve(f, dy, {}));
  });
}

void for_each_isa(benchmark::internal::Benchmark* kernel) {
  kernel->DenseRange(0, static_cast<int>(widest_isa()))->Unit(benchmark::kMillisecond);
}

BENCHMARK(predict)->Name("kernel/predict")->Apply(for_each_isa);
BENCHMARK(advance)->Name("kernel/advance")->Apply(for_each_isa);
BENCHMARK(factor)->Name("kernel/factor")->Apply(for_each_isa);
BENCHMARK(ten_pcg_steps)->Name("kernel/ten_pcg_steps")->Apply(for_each_isa);

}  // namespace
}  // namespace pdn::bench
