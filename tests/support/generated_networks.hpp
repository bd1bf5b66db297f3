#pragma once

#include <string_view>

#include "capi/caller.hpp"

namespace caller {

// A network of one of the benchmarks' families, with about 2^size arcs.
IntegerNetwork generated_network(std::string_view family, int size, std::uint64_t seed,
                                 bool shuffles = false);

}  // namespace caller
