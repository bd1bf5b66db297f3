#pragma once

#include <cstdint>
#include <cstdlib>
#include <string>

namespace caller {

// A number that the environment may set, such as how many cases to try.
inline std::int64_t setting(const char* name, std::int64_t otherwise) {
  const char* text = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): nothing sets any
  return text == nullptr ? otherwise : std::stoll(text);
}

// Under an emulator, /proc also counts its threads and memory.
inline bool is_emulated() { return setting("PDNET_EMULATED", 0) != 0; }

}  // namespace caller
