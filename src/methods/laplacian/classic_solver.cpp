#include "methods/laplacian/classic_solver.hpp"

#include <algorithm>
#include <cmath>

#include "methods/laplacian/pcg.hpp"

namespace pdn {
namespace {

class ClassicSolver final : public PcgSolver {
 public:
  using PcgSolver::PcgSolver;

  void set_weights(std::span<const float> weight) override {
    if (may_switch() && ++weightings_ > parameters().classic_diagonal_iterations) {
      choose(Approximation::kSpanningForest);
    }
    PcgSolver::set_weights(weight);
  }

  Convergence solve(std::span<const double> f, std::span<double> x,
                    const Accuracy& accuracy) override {
    if (!may_switch()) return PcgSolver::solve(f, x, accuracy);
    const Array<double> guess(x.begin(), x.end());
    const double patience = parameters().classic_switch_factor * std::sqrt(graph().nodes());
    const Convergence tried = iterate(f, x, accuracy, static_cast<int>(std::min(patience, 1e9)));
    if (tried.is_reached) return tried;
    std::ranges::copy(guess, x.begin());
    choose(Approximation::kSpanningForest);
    factor();
    Convergence convergence = PcgSolver::solve(f, x, accuracy);
    convergence.steps += tried.steps;
    return convergence;
  }

 private:
  [[nodiscard]] bool may_switch() const { return is_automatic() && !has_factor(); }

  std::int64_t weightings_ = 0;
};

}  // namespace

std::unique_ptr<LaplacianSolver> make_classic_solver(const Endpoints& arcs,
                                                     const Context& context) {
  return std::make_unique<ClassicSolver>(arcs, context);
}

}  // namespace pdn
