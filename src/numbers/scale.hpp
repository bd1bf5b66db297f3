#pragma once

namespace pdn {

// Flows are counted in units of 10^-flow_decimals, costs and potentials in 10^-cost_decimals.
struct Scale {
  int flow_decimals = 0;
  int cost_decimals = 0;

  bool operator==(const Scale&) const = default;
};

// An answer is promised this many digits fewer than the parameter `digits` gives the data.
inline constexpr int kGuardDigits = 3;

}  // namespace pdn
