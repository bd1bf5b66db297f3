#pragma once

#include "support/parameters.hpp"

namespace pdn {

// The instruction sets for which every *_kernels.cpp file is compiled.
enum class Isa { kBaseline, kAvx2, kAvx512 };

// The widest set that this processor and this build both have.
Isa widest_isa();

// The set that a solve uses. The AVX-512 code has yet to pass the tests on a processor that has it,
// so it runs only when it is asked for by name.
Isa chosen_isa(SimdChoice choice, Isa widest = widest_isa());

// Calls `call.template operator()<isa>()`.
template <class Call>
decltype(auto) dispatch([[maybe_unused]] Isa isa, Call&& call) {
#ifdef PDN_X86_KERNELS
  if (isa == Isa::kAvx512) return call.template operator()<Isa::kAvx512>();
  if (isa == Isa::kAvx2) return call.template operator()<Isa::kAvx2>();
#endif
  return call.template operator()<Isa::kBaseline>();
}

}  // namespace pdn
