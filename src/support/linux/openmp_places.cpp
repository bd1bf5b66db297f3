#include "support/openmp_places.hpp"

#include <dlfcn.h>
#include <link.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <vector>

namespace pdn {
namespace {

// A runtime binds only when asked to. Without a request it is left alone, since a query starts it.
bool is_binding_requested() {
  constexpr std::array kNames{"OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY", "KMP_AFFINITY"};
  return std::ranges::any_of(kNames, [](const char* name) {
    return std::getenv(name) != nullptr;  // NOLINT(concurrency-mt-unsafe)
  });
}

template <class Function>
Function* find(void* library, const char* name) {
  return reinterpret_cast<Function*>(dlsym(library, name));
}

// The runtimes of LLVM and Intel start at the first query, and until then have bound no thread.
// This is one of the few functions that do not start them. GCC's runtime starts as it is loaded.
bool has_started(void* library) {
  const auto count_threads = find<int(void*)>(library, "__kmpc_global_num_threads");
  return count_threads == nullptr || count_threads(nullptr) > 0;
}

// Those two also bind a thread when it first asks about places, which this undoes.
class KeptMask {
 public:
  KeptMask() = default;
  KeptMask(const KeptMask&) = delete;
  KeptMask& operator=(const KeptMask&) = delete;
  ~KeptMask() {
    if (CoreSet::of_this_thread() != cores_) cores_.confine_this_thread();
  }
  [[nodiscard]] const CoreSet& cores() const { return cores_; }

 private:
  CoreSet cores_ = CoreSet::of_this_thread();
};

std::optional<OpenMpBinding> ask_runtime(void* library) {
  const auto count_places = find<int()>(library, "omp_get_num_places");
  const auto count_cores = find<int(int)>(library, "omp_get_place_num_procs");
  const auto list_cores = find<void(int, int*)>(library, "omp_get_place_proc_ids");
  const auto in_parallel = find<int()>(library, "omp_in_parallel");
  if (!count_places || !count_cores || !list_cores || !in_parallel) return std::nullopt;
  if (!has_started(library)) return std::nullopt;
  const KeptMask mask;
  const int places = count_places();
  OpenMpBinding binding{mask.cores(), {}, in_parallel() != 0};
  bool is_on_a_place = false;
  for (int index = 0; index < places; ++index) {
    std::vector<int> cores(count_cores(index));
    list_cores(index, cores.data());
    CoreSet place;
    for (const int core : cores) {
      place.add(core);
      binding.all_places.add(core);
    }
    is_on_a_place = is_on_a_place || place == binding.own_place;
  }
  return is_on_a_place ? std::optional(binding) : std::nullopt;
}

// The paths of the loaded runtimes of GCC, LLVM and Intel. A Python process may hold several. They
// are kept in place, because nothing may throw while the loader holds its lock.
struct Runtimes {
  std::array<std::array<char, 1024>, 4> paths{};
  std::size_t count = 0;
};

int note_runtime(dl_phdr_info* library, std::size_t /*size*/, void* found) {
  Runtimes& runtimes = *static_cast<Runtimes*>(found);
  const char* slash = std::strrchr(library->dlpi_name, '/');
  if (slash == nullptr) return 0;
  for (const char* name : {"/libgomp", "/libomp.", "/libomp-", "/libiomp"}) {
    if (std::strncmp(slash, name, std::strlen(name)) != 0) continue;
    auto& path = runtimes.paths[runtimes.count++];
    std::strncpy(path.data(), library->dlpi_name, path.size() - 1);
  }
  return static_cast<int>(runtimes.count == runtimes.paths.size());
}

// Python loads its extensions, and their runtimes, so that their symbols are not global.
std::optional<OpenMpBinding> ask_private_runtimes() {
  // Naming dlopen would make the linker warn about every static program.
  const auto open = find<void*(const char*, int)>(RTLD_DEFAULT, "dlopen");
  if (!open) return std::nullopt;
  Runtimes runtimes;
  dl_iterate_phdr(note_runtime, &runtimes);
  for (std::size_t i = 0; i < runtimes.count; ++i) {
    const std::unique_ptr<void, int (*)(void*)> library(
        open(runtimes.paths[i].data(), RTLD_LAZY | RTLD_NOLOAD), dlclose);
    if (!library) continue;
    if (auto binding = ask_runtime(library.get())) return binding;
  }
  return std::nullopt;
}

}  // namespace

std::optional<OpenMpBinding> find_openmp_binding() {
  if (!is_binding_requested()) return std::nullopt;
  if (auto binding = ask_runtime(RTLD_DEFAULT)) return binding;
  return ask_private_runtimes();
}

}  // namespace pdn
