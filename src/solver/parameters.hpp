#pragma once

#include <cstdint>
#include <limits>

namespace pdn {

enum class Algorithm { kAuto, kIpm, kClassic, kSimplex };
enum class PreconditionerChoice { kAuto, kDiagonal, kTree, kCholesky };
enum class SimdChoice { kAuto, kBaseline, kAvx2, kAvx512 };

// The constants of the paper's method, with its values.
struct ClassicParameters {
  double centring = 0.1;
  double step_fraction = 0.995;
  double start_factor = 0.2;
  double cg_tolerance = 1e-3;
  double cg_tightening = 0.95;
  double switch_factor = 0.25;
  std::int64_t diagonal_iterations = 30;
  double max_flow_mu = 1;
  double indicator = 1e-3;
  double indicator_tightening = 0.95;
  double zero_tolerance = 1e-8;
  bool primal_basic_stop = true;
  bool max_flow_stop = true;
};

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
  ClassicParameters classic;
};

}  // namespace pdn
