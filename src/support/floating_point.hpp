#pragma once

#include <cfenv>

namespace pdn {

// MinGW's fesetenv leaves out the SSE unit, in which doubles are computed.
#if defined(__MINGW32__) && defined(__x86_64__)
inline unsigned sse_modes() { return __builtin_ia32_stmxcsr(); }
inline void set_sse_modes(unsigned modes) { __builtin_ia32_ldmxcsr(modes); }
#else
inline unsigned sse_modes() { return 0; }
inline void set_sse_modes(unsigned /*modes*/) {}
#endif

// No traps, rounding to nearest, and no flush-to-zero, on the calling thread.
inline void use_default_floating_point() {
  constexpr unsigned kAllTrapsMasked = 0x1f80;
  std::fesetenv(FE_DFL_ENV);
  set_sse_modes(kAllTrapsMasked);
}

// Shields the library from the caller's floating-point traps, rounding mode and flush-to-zero, and
// the caller from the flags that the library raises: vector code divides in lanes whose results it
// discards. Threads that the library starts have the default modes.
class FloatingPointShield {
 public:
  FloatingPointShield() {
    std::fegetenv(&saved_);
    use_default_floating_point();
  }
  FloatingPointShield(const FloatingPointShield&) = delete;
  FloatingPointShield& operator=(const FloatingPointShield&) = delete;
  ~FloatingPointShield() {
    std::fesetenv(&saved_);
    set_sse_modes(saved_sse_);
  }

 private:
  std::fenv_t saved_{};
  unsigned saved_sse_ = sse_modes();
};

}  // namespace pdn
