#pragma once

#include <algorithm>
#include <cstdint>

#include "support/team.hpp"

namespace pdn {

// The size of a team for work that could keep `useful` threads busy. Small work is spared the
// system calls of usable_threads.
inline int threads_for(double useful, std::int64_t requested) {
  return useful < 2 ? 1 : static_cast<int>(std::min<double>(useful, usable_threads(requested)));
}

}  // namespace pdn
