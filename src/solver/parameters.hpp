#pragma once

#include <cstdint>
#include <limits>

namespace pdn {

enum class Algorithm { kAuto, kIpm, kClassic, kSimplex };
enum class PreconditionerChoice { kAuto, kDiagonal, kTree, kCholesky };
enum class SimdChoice { kAuto, kBaseline, kAvx2, kAvx512 };

struct Parameters {
  Algorithm algorithm = Algorithm::kAuto;
  PreconditionerChoice preconditioner = PreconditionerChoice::kAuto;
  SimdChoice simd = SimdChoice::kAuto;  // the widest instruction set allowed
  std::int64_t threads = 0;
  std::int64_t index_base = 1;
  std::int64_t log_level = 0;
  std::int64_t seed = 0;
  double time_limit = std::numeric_limits<double>::infinity();
  std::int64_t max_iterations = 1000;
  std::int64_t max_cg_iterations = 1000;
  bool warm_start = false;
};

}  // namespace pdn
