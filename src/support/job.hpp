#pragma once

#include <cstdint>

#include "support/monitor.hpp"
#include "support/parameters.hpp"
#include "support/statistics.hpp"
#include "support/supply_mode.hpp"

namespace pdn {

enum class Ties { kAny, kEven };
enum class FlowKind { kAuto, kInteger, kReal };

// The solver's parameters, and those of the layers above it.
struct Settings : Parameters {
  SupplyMode supply_mode = SupplyMode::kExact;
  std::int64_t digits = 12;
  double balance_tolerance = 1e-6;
  Ties ties = Ties::kAny;
  FlowKind flows = FlowKind::kAuto;
  bool routes = false;
  bool rounded_amounts = false;
};

// The parameter `digits` for quadratic costs. Below six there is no time left to save.
inline int quadratic_digits(const Settings& settings) {
  return settings.digits > 6 ? static_cast<int>(settings.digits) : 6;
}

// What the layers of one solve share.
struct Job {
  const Settings& settings;
  Monitor& monitor;
  Statistics& statistics;
  // Whether a unit of flow only stands for the last digit of a real number.
  bool has_real_flows = false;
};

}  // namespace pdn
