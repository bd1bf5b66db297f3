#pragma once

#include <cstdint>
#include <string>

namespace pdn {

using Node = std::int32_t;
using Arc = std::int32_t;
using Flow = std::int64_t;
using Cost = std::int64_t;
__extension__ using Int128 = __int128;

inline constexpr std::int32_t kNone = -1;

std::string to_text(Int128 value);

}  // namespace pdn
