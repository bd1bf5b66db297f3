#include "support/isa.hpp"

#include <algorithm>

namespace pdn {

Isa widest_isa() {
#ifdef PDN_X86_KERNELS
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    const bool has_avx512 = __builtin_cpu_supports("avx512f") &&
                            __builtin_cpu_supports("avx512dq") &&
                            __builtin_cpu_supports("avx512vl");
    return has_avx512 ? Isa::kAvx512 : Isa::kAvx2;
  }
#endif
  return Isa::kBaseline;
}

Isa chosen_isa(SimdChoice choice, Isa widest) {
  if (choice == SimdChoice::kBaseline) return Isa::kBaseline;
  return std::min(widest, choice == SimdChoice::kAvx512 ? Isa::kAvx512 : Isa::kAvx2);
}

}  // namespace pdn
