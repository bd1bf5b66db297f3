#pragma once

#include <optional>

#include "support/core_set.hpp"

namespace pdn {

// pdnet uses no OpenMP, but its caller may. Under OMP_PROC_BIND the caller's runtime divides the
// cores that the process was started with into places, and binds each thread to one of them. A new
// thread inherits that one place, although the process is meant to use them all.
struct OpenMpBinding {
  CoreSet own_place;  // of the calling thread
  CoreSet all_places;
  bool is_in_parallel_region = false;  // so that the other places have work of their own
};

// Empty unless a runtime is loaded and the calling thread's mask is exactly one of its places. Any
// other mask is the work of someone else, such as taskset or MPI, and is to be respected. The
// calling thread keeps its mask.
std::optional<OpenMpBinding> find_openmp_binding();

}  // namespace pdn
