#pragma once

#include <cstdint>
#include <string>

namespace pdn {

// The bytes that this process can hope to use: the machine's memory, or less under a limit on the
// process or its container. Linux grants more than it has, and kills the process later. The limits
// of control groups are read from the system's files under `root`.
std::int64_t memory_size(const std::string& root = "");

}  // namespace pdn
