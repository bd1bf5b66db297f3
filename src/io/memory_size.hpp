#pragma once

#include <cstdint>

namespace pdn {

// The bytes that this process can hope to use: the machine's memory, or less under a limit on the
// process or its container. Linux grants more than it has, and kills the process later.
std::int64_t memory_size();

}  // namespace pdn
