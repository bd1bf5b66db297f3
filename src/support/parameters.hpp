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
  // The constants of the paper's method, with its values.
  double classic_centring = 0.1;
  double classic_step_fraction = 0.995;
  double classic_start_factor = 0.2;
  double classic_cg_tolerance = 1e-3;
  double classic_cg_tightening = 0.95;
  double classic_switch_factor = 0.25;
  std::int64_t classic_diagonal_iterations = 30;
  double classic_max_flow_mu = 1;
  double classic_indicator = 1e-3;
  double classic_indicator_tightening = 0.95;
  double classic_zero_tolerance = 1e-8;
  bool classic_primal_basic_stop = true;
  bool classic_max_flow_stop = true;
};

}  // namespace pdn
