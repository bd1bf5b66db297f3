// Makes the system refuse each thread and each mapping of a large solve in turn. It is a program of
// its own because it stands in for functions of the C library.
#include <dlfcn.h>
#include <pthread.h>
#include <sys/mman.h>

#include <atomic>
#include <cerrno>
#include <iostream>

#include "support/audit.hpp"
#include "support/random_networks.hpp"

namespace {

std::atomic<std::int64_t> requests{0};
std::atomic<std::int64_t> refused_request{-1};
std::atomic<std::size_t> mapped_bytes{0};

bool refuses() { return requests++ == refused_request; }

template <class Function>
Function* original(Function* /*stand_in*/, const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's are reserved
#pragma GCC visibility push(default)
void* mmap(void* at, std::size_t bytes, int access, int flags, int file, off_t offset) noexcept {
  if (refuses()) {
    errno = ENOMEM;
    return MAP_FAILED;  // NOLINT(performance-no-int-to-ptr)
  }
  mapped_bytes += bytes;
  return original(mmap, "mmap")(at, bytes, access, flags, file, offset);
}

int munmap(void* at, std::size_t bytes) noexcept {
  mapped_bytes -= bytes;
  return original(munmap, "munmap")(at, bytes);
}

int pthread_create(pthread_t* thread, const pthread_attr_t* attributes, void* (*run)(void*),
                   void* argument) noexcept {
  if (refuses()) return EAGAIN;
  return original(pthread_create, "pthread_create")(thread, attributes, run, argument);
}
#pragma GCC visibility pop
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

namespace caller {
namespace {

std::string fault_after_refusal(const char* algorithm, IntegerNetwork& network,
                                std::int64_t request) {
  const Solver solver;
  solver.set("algorithm", algorithm);
  solver.set("threads", "2");
  requests = 0;
  refused_request = request;
  std::int32_t code = solver.solve(network);
  refused_request = -1;
  if (code == PDNET_OUT_OF_MEMORY) code = solver.solve(network);
  return code == PDNET_OPTIMAL ? proof_fault(solver, network, code) : solver.message();
}

bool survives(const char* algorithm, IntegerNetwork network) {
  for (std::int64_t request = 0;; ++request) {
    std::string fault = fault_after_refusal(algorithm, network, request);
    if (mapped_bytes != 0) fault = "a mapping is left";
    if (!fault.empty()) {
      std::cout << algorithm << ", request " << request << ": " << fault << '\n';
      return false;
    }
    if (requests > request) continue;
    std::cout << algorithm << ": " << request << " requests refused\n";
    return request > 0;
  }
}

}  // namespace
}  // namespace caller

int main() {
  try {
    caller::Dice dice(1);
    // Arrays of one number an arc are mapped at this size, and few nodes keep each solve short.
    const caller::IntegerNetwork network = caller::solvable_network(dice, 200, 70000);
    bool holds = true;
    for (const char* algorithm : {"auto", "ipm", "classic", "simplex"}) {
      holds = caller::survives(algorithm, network) && holds;
    }
    return holds ? EXIT_SUCCESS : EXIT_FAILURE;
  } catch (const std::exception& error) {
    std::cout << error.what() << '\n';
    return EXIT_FAILURE;
  }
}
