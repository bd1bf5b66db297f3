// What stands in for linux/ on other systems. Memory comes from the heap, and threads are counted
// by the standard library and placed by the system.
#include "support/array.hpp"
#include "support/cgroup.hpp"
#include "support/core_set.hpp"
#include "support/openmp_places.hpp"

namespace pdn {

void* allocate_block(std::size_t bytes) { return ::operator new(bytes); }
void release_block(void* block, std::size_t /*bytes*/) noexcept { ::operator delete(block); }
void avoid_huge_pages(void* /*block*/, std::size_t /*bytes*/) {}

std::optional<double> cgroup_cpu_quota(const std::string& /*root*/) { return {}; }
std::optional<std::int64_t> cgroup_memory_limit(const std::string& /*root*/) { return {}; }

CoreSet CoreSet::of_this_thread() { return {}; }
void CoreSet::confine(std::thread& /*thread*/) const {}
void CoreSet::confine_this_thread() const {}
std::optional<OpenMpBinding> find_openmp_binding() { return {}; }

}  // namespace pdn
