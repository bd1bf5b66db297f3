// Reads bytes as a problem file. What is read must solve, and its solution must pass the check.
// What follows a '#' is also checked as a solution file.
#include <cstdlib>
#include <iostream>
#include <new>

#include "capi/caller.hpp"

namespace {

// A few bytes can ask for millions of nodes. Those get "out of memory" here, which is quick.
constexpr std::size_t kLargestBlock = std::size_t{16} << 20;
// libFuzzer's own blocks are larger.
thread_local bool is_trying_file = false;

}  // namespace

void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  if (is_trying_file && size > kLargestBlock) return nullptr;
  return std::malloc(size == 0 ? 1 : size);
}
void* operator new(std::size_t size) {
  void* block = operator new(size, std::nothrow);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}
void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }

namespace caller {
namespace {

constexpr std::int64_t kMostNodesToSolve = 2000;

void require(bool holds, const char* step, const Solver& solver) {
  if (holds) return;
  std::cerr << step << ": " << solver.message() << '\n';
  std::abort();
}

bool is_refusal(std::int32_t code) {
  return code == PDNET_FILE_ERROR || code == PDNET_OUT_OF_RANGE || code == PDNET_OUT_OF_MEMORY;
}

bool is_one_printable_line(const std::string& message) {
  for (const unsigned char byte : message) {
    if (byte < ' ' || byte == 0x7f) return false;
  }
  return !message.empty();
}

void try_file(const std::string& bytes) {
  static const Folder folder;
  const Solver solver;
  const std::size_t mark = bytes.find('#');
  const std::int32_t read =
      pdnet_readfile(solver, folder.write("p", bytes.substr(0, mark)).c_str());
  require(read == 0 || (is_refusal(read) && is_one_printable_line(solver.message())), "read",
          solver);
  if (read != 0 || solver.integer("file_nodes") > kMostNodesToSolve) return;

  Reals q(solver.integer("file_arcs"));
  Integers whole_q(q.size());
  require(pdnet_getquadratic_real(solver, std::ssize(q), q.data()) == 0, "q", solver);
  const std::int32_t copied = pdnet_getquadratic(solver, std::ssize(q), whole_q.data());
  require(copied == 0 || copied == PDNET_OUT_OF_RANGE, "whole q", solver);

  solver.set("routes", "1");
  const std::int32_t solved = pdnet_solvefile(solver);
  require(solved >= 0 || solved == PDNET_OUT_OF_RANGE, "solve", solver);
  if (solved < 0) return;
  const std::string solution = folder.path("s");
  require(pdnet_writesolution(solver, solution.c_str(), PDNET_WRITE_DUALS) == 0, "write", solver);
  require(pdnet_checksolution(solver, solution.c_str()) == 0, "check", solver);

  if (mark == std::string::npos) return;
  const std::int32_t checked =
      pdnet_checksolution(solver, folder.write("s", bytes.substr(mark + 1)).c_str());
  require(checked == 0 || checked == PDNET_WRONG_SOLUTION || is_refusal(checked), "other", solver);
}

}  // namespace
}  // namespace caller

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  is_trying_file = true;
  caller::try_file(std::string(data, data + size));
  is_trying_file = false;
  return 0;
}
