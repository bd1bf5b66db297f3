#include "methods/laplacian/conjugate_gradients.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace pdn {
namespace {

// No reduction is asked for below this share of the energy, where rounding may not allow it.
constexpr double kNegligible = 1e-12;

}  // namespace

ConjugateGradients::ConjugateGradients(LaplacianMatrix& matrix)
    : matrix_(matrix),
      team_(matrix.team()),
      residual_(matrix.graph().nodes()),
      direction_(residual_.size()),
      product_(residual_.size()) {}

Convergence ConjugateGradients::solve(Preconditioner& preconditioner,
                                      std::span<const double> right_side,
                                      std::span<double> solution, const Accuracy& accuracy,
                                      int most_steps, Monitor& monitor) {
  start(right_side.data(), solution.data(), accuracy.rescales_guess);
  Convergence state;
  double goal = accuracy.energy;
  for (;; ++state.steps) {
    const Preconditioner::Result preconditioned = preconditioner.apply(residual_.data());
    const double last_energy = std::exchange(state.energy, preconditioned.energy);
    if (state.steps == 0)
      goal = std::min(goal, std::max(accuracy.reduction * state.energy, kNegligible * goal));
    state.is_reached =
        state.energy <= goal || (state.steps > 0 && is_aligned(right_side.data(), accuracy.cosine));
    if (state.is_reached || state.steps >= most_steps) return state;
    team_.run([&](int part) {
      if (state.steps > 0) {
        return combine(part, direction_.data(), state.energy / last_energy, preconditioned.solution,
                       1);
      }
      const Range nodes = team_.share(count_of(direction_), part);
      std::copy_n(preconditioned.solution + nodes.begin, nodes.size(),
                  direction_.data() + nodes.begin);
    });
    const double length = state.energy / matrix_.multiply(direction_.data(), product_.data());
    if (!(length > 0) || std::isinf(length)) return state;
    team_.run([&](int part) {
      combine(part, solution.data(), 1, direction_.data(), length);
      combine(part, residual_.data(), 1, product_.data(), -length);
    });
    monitor.tick(matrix_.graph().edges());
  }
}

void ConjugateGradients::start(const double* right_side, double* solution, bool rescales) {
  const double alignment = dot(right_side, solution);
  const double curvature = alignment != 0 ? matrix_.multiply(solution, product_.data()) : 0;
  const double scale = rescales ? alignment / curvature : 1;
  team_.run([&](int part) {
    const Range nodes = team_.share(count_of(residual_), part);
    std::copy_n(right_side + nodes.begin, nodes.size(), residual_.data() + nodes.begin);
    if (curvature > 0) {
      combine(part, solution, scale, product_.data(), 0);
      combine(part, residual_.data(), 1, product_.data(), -scale);
    } else {
      std::fill_n(solution + nodes.begin, nodes.size(), 0.0);
    }
  });
}

bool ConjugateGradients::is_aligned(const double* right_side, double tolerance) const {
  if (tolerance <= 0) return false;
  const double ff = dot(right_side, right_side);
  const double fr = dot(right_side, residual_.data());
  const double rr = dot(residual_.data(), residual_.data());
  return std::abs(1 - std::abs(ff - fr) / std::sqrt(ff * (ff - 2 * fr + rr))) < tolerance;
}

double ConjugateGradients::dot(const double* a, const double* b) const {
  return team_.sum([&](int part) {
    const Range nodes = team_.share(count_of(residual_), part);
    return matrix_.kernels().dot(a + nodes.begin, b + nodes.begin, nodes.size());
  });
}

void ConjugateGradients::combine(int part, double* a, double a_scale, const double* b,
                                 double b_scale) const {
  const Range nodes = team_.share(count_of(residual_), part);
  matrix_.kernels().combine(a + nodes.begin, a_scale, b + nodes.begin, b_scale, nodes.size());
}

}  // namespace pdn
