#include "laplacian/solver.hpp"

namespace pdn {
namespace {

// As many as a basis has. More cost fill and save no steps; half as many cost far more steps.
constexpr double kStrongEdgesPerNode = 1;
// Measured costs, in units of what one edge or one entry of the factor adds to a step.
constexpr double kWorkPerVisit = 2.5;
constexpr double kWorkPerEntry = 5;
constexpr double kWorkPerNode = 2;
// An edge is far if it spans more than this fraction of the node numbers.
constexpr int kFarDivisor = 8;
constexpr int kSampledEdges = 4000;

}  // namespace

const char* name_of(Approximation approximation) {
  switch (approximation) {
    case Approximation::kDiagonal:
      return "diagonal";
    case Approximation::kSpanningForest:
      return "tree";
    case Approximation::kStrongEdges:
      return "strong";
    case Approximation::kCholesky:
      break;
  }
  return "cholesky";
}

void LaplacianSolver::precondition(Approximation approximation, int octaves) {
  approximation_ = approximation;
  if (approximation == Approximation::kDiagonal) return;
  if (!cholesky_) cholesky_.emplace(matrix_, seed_);
  if (approximation == Approximation::kSpanningForest) {
    cholesky_->factor_spanning_forest();
  } else if (approximation == Approximation::kStrongEdges) {
    cholesky_->factor_strong_edges(kStrongEdgesPerNode * matrix_.graph().nodes());
  } else {
    cholesky_->factor_without_light_edges(octaves);
  }
}

Convergence LaplacianSolver::solve(std::span<const double> f, std::span<double> x,
                                   const Accuracy& accuracy, Monitor& monitor) {
  Preconditioner* preconditioner = &diagonal_;
  if (approximation_ != Approximation::kDiagonal) preconditioner = &*cholesky_;
  return gradients_.solve(*preconditioner, f, x, accuracy, monitor);
}

double LaplacianSolver::steps_per_factorisation() const {
  if (approximation_ == Approximation::kDiagonal) return 0;
  const double edges = matrix_.graph().edges();
  const auto entries = static_cast<double>(cholesky_->entries());
  const double factorisation =
      kWorkPerVisit * static_cast<double>(cholesky_->visits()) + kWorkPerEntry * entries;
  return factorisation / (edges + entries + kWorkPerNode * matrix_.graph().nodes());
}

double LaplacianSolver::share_of_far_edges() const {
  const EdgeGraph& graph = matrix_.graph();
  const int stride = (graph.edges() / kSampledEdges) | 1;
  double far = 0;
  for (int edge = 0; edge < graph.edges(); edge += stride) {
    far += static_cast<int>(graph.high[edge] - graph.low[edge] > graph.nodes() / kFarDivisor);
  }
  return far * stride / graph.edges();
}

}  // namespace pdn
