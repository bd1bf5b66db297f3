#include "support/array.hpp"

#include <sys/mman.h>

#include <cstdint>

namespace pdn {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20;
// Clearing one huge page costs about as much as faulting in this many bytes of small ones.
constexpr std::size_t kSmallestMappedBlock = std::size_t{400} << 10;
// From here on, an unused part of a huge page is a small share of the block.
constexpr std::size_t kVeryLargeBlock = 16 * kHugePage;

#if defined(__SANITIZE_ADDRESS__) || !defined(MADV_HUGEPAGE)
constexpr bool kMapBlocks = false;
#elif defined(__has_feature)
constexpr bool kMapBlocks = !__has_feature(address_sanitizer);
#else
constexpr bool kMapBlocks = true;
#endif

bool is_mapped(std::size_t bytes) { return kMapBlocks && bytes >= kSmallestMappedBlock; }

// Arrays that all began on a page boundary would compete for the same cache sets.
std::size_t stagger(std::uintptr_t address) {
  return (address / kHugePage * 37) % 509 * kCacheLine;
}
constexpr std::size_t kLargestStagger = 509 * kCacheLine;

std::size_t mapped_length(std::size_t bytes) {
  return (bytes + kLargestStagger + kHugePage - 1) / kHugePage * kHugePage;
}

char* mapping_of(void* block) {
  return static_cast<char*>(block) - reinterpret_cast<std::uintptr_t>(block) % kHugePage;
}

}  // namespace

void* allocate_block(std::size_t bytes) {
  if (!is_mapped(bytes)) return ::operator new(bytes);
  const std::size_t length = mapped_length(bytes);
  void* mapping =
      mmap(nullptr, length + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED) throw std::bad_alloc();
  const std::size_t lead = -reinterpret_cast<std::uintptr_t>(mapping) % kHugePage;
  char* start = static_cast<char*>(mapping) + lead;
  if (lead > 0) munmap(mapping, lead);
  munmap(start + length, kHugePage - lead);
  const std::size_t offset = stagger(reinterpret_cast<std::uintptr_t>(start));
#ifdef MADV_HUGEPAGE
  // A short end stays on small pages, as a short block does.
  const std::size_t huge_pages = (offset + bytes + kHugePage - kSmallestMappedBlock) / kHugePage;
  madvise(start, huge_pages * kHugePage, MADV_HUGEPAGE);
#endif
  return start + offset;
}

void avoid_huge_pages([[maybe_unused]] void* block, std::size_t bytes) {
  if (!is_mapped(bytes) || bytes >= kVeryLargeBlock) return;
#ifdef MADV_NOHUGEPAGE
  madvise(mapping_of(block), mapped_length(bytes), MADV_NOHUGEPAGE);
#endif
}

void release_block(void* block, std::size_t bytes) noexcept {
  if (!is_mapped(bytes)) return ::operator delete(block);
  munmap(mapping_of(block), mapped_length(bytes));
}

}  // namespace pdn
