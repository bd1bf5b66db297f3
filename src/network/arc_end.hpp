#pragma once

#include <cstdint>

namespace pdn {

// One end of an arc, and the direction away from it: twice the arc at its tail, and one more at its
// head.
using ArcEnd = std::int32_t;

}  // namespace pdn
