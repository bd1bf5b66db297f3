#include "methods/laplacian/adaptive_solver.hpp"

#include <algorithm>

#include "methods/laplacian/pcg.hpp"

namespace pdn {
namespace {

// An edge is far if it spans more than this fraction of the node numbers.
constexpr int kFarDivisor = 8;
constexpr int kSampledEdges = 4000;
// Grids have a few far edges, to hubs or around a torus. Random graphs have most.
constexpr double kExpanderShare = 0.4;
// The steps of one solve that cost about as much as the next better preconditioner would.
constexpr int kExpanderPatience = 16;
constexpr int kLocalPatience = 8;
constexpr int kStrongPatience = 40;
// Light edges that each matter little may matter together, as those to a hub do along a long path.
constexpr int kDroppingPatience = 50;
// A solve that needs more has lost its accuracy to rounding, or has no solution.
constexpr int kCholeskyPatience = 150;
constexpr int kFirstOctaves = 3;
// From here on so few edges are dropped that looking for them does not pay.
constexpr int kMostOctaves = 6;
// Solving may cost this much relative to factoring before more, or fewer, edges are kept.
constexpr double kMostSolvingShare = 3.5;
constexpr double kLeastSolvingShare = 1.3;

// No numbering can make an expander local, so most of its edges are far.
bool is_expander(const EdgeGraph& graph) {
  const int stride = (graph.edges() / kSampledEdges) | 1;
  double far = 0;
  for (int edge = 0; edge < graph.edges(); edge += stride) {
    far += static_cast<int>(graph.high[edge] - graph.low[edge] > graph.nodes() / kFarDivisor);
  }
  return far * stride / graph.edges() > kExpanderShare;
}

class AdaptiveSolver final : public PcgSolver {
 public:
  AdaptiveSolver(const Endpoints& arcs, const Context& context)
      : PcgSolver(arcs, context),
        is_expander_(is_expander(graph())),
        octaves_(is_expander_ ? 1 : kFirstOctaves) {}

  void set_weights(std::span<const float> weight) override {
    if (is_cholesky() && steps_ > 0) rebalance();
    restart_with(can_escalate() && steps_ > patience() ? next_better() : approximation());
    PcgSolver::set_weights(weight);
  }

  Convergence solve(std::span<const double> f, std::span<double> x,
                    const Accuracy& accuracy) override {
    for (std::int64_t earlier_steps = 0;;) {
      // The Cholesky factor hides nothing, and rounding may not allow a further reduction.
      Accuracy asked = accuracy;
      if (is_cholesky()) asked.reduction = 1;
      Convergence convergence = iterate(f, x, asked, patience());
      steps_ += convergence.steps;
      convergence.steps += earlier_steps;
      if (convergence.is_reached || !(can_escalate() || drops_edges())) return convergence;
      if (drops_edges()) octaves_ = kMostOctaves;
      earlier_steps = convergence.steps;
      restart_with(next_better());
      factor();
    }
  }

 private:
  [[nodiscard]] bool is_cholesky() const { return approximation() == Approximation::kCholesky; }
  [[nodiscard]] bool drops_edges() const { return is_cholesky() && octaves_ < kMostOctaves; }
  [[nodiscard]] bool can_escalate() const { return is_automatic() && !is_cholesky(); }

  [[nodiscard]] int patience() const {
    if (is_cholesky()) return drops_edges() ? kDroppingPatience : kCholeskyPatience;
    if (!is_automatic()) return INT32_MAX;
    if (approximation() == Approximation::kStrongEdges) return kStrongPatience;
    return is_expander_ ? kExpanderPatience : kLocalPatience;
  }

  [[nodiscard]] Approximation next_better() const {
    return is_expander_ && !has_factor() ? Approximation::kStrongEdges : Approximation::kCholesky;
  }

  void rebalance() {
    const double share = static_cast<double>(steps_) / steps_per_factorisation();
    if (share > kMostSolvingShare) octaves_ = std::min(octaves_ + 2, kMostOctaves);
    if (share < kLeastSolvingShare) octaves_ = std::max(octaves_ - 1, 1);
  }

  void restart_with(Approximation approximation) {
    choose(approximation, octaves_ < kMostOctaves ? octaves_ : 0);
    steps_ = 0;
  }

  bool is_expander_;
  int octaves_;
  std::int64_t steps_ = 0;  // with the current preconditioner
};

}  // namespace

std::unique_ptr<LaplacianSolver> make_adaptive_solver(const Endpoints& arcs,
                                                      const Context& context) {
  return std::make_unique<AdaptiveSolver>(arcs, context);
}

}  // namespace pdn
