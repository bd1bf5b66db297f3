#pragma once

#include <cstdint>

#include "methods/laplacian/matrix.hpp"

namespace pdn {

// A symmetric matrix M near the Laplacian, whose systems are cheap to solve.
class Preconditioner {
 public:
  Preconditioner() = default;
  Preconditioner(const Preconditioner&) = delete;
  Preconditioner& operator=(const Preconditioner&) = delete;
  virtual ~Preconditioner() = default;

  struct Result {
    const double* solution;  // M^-1 r, valid until the next call
    double energy;           // r' M^-1 r
  };
  virtual Result apply(const double* residual) = 0;
};

class DiagonalPreconditioner final : public Preconditioner {
 public:
  explicit DiagonalPreconditioner(const LaplacianMatrix& matrix)
      : matrix_(matrix), solution_(matrix.graph().nodes()) {}

  Result apply(const double* residual) override {
    const double energy = matrix_.team().sum([&](int part) {
      const Range nodes = matrix_.team().share(count_of(solution_), part);
      return matrix_.kernels().divide(residual + nodes.begin,
                                      matrix_.diagonal().data() + nodes.begin,
                                      solution_.data() + nodes.begin, nodes.size());
    });
    return {solution_.data(), energy};
  }

 private:
  const LaplacianMatrix& matrix_;
  Array<double> solution_;
};

}  // namespace pdn
