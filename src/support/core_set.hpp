#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <thread>

namespace pdn {

// An affinity mask: a set of logical processors, by the system's numbers.
class CoreSet {
 public:
  // Those that the calling thread may run on; none if the system does not say.
  static CoreSet of_this_thread();

  void add(int core) {
    const auto word = static_cast<std::size_t>(core) / 64;
    if (word < words_.size()) words_[word] |= std::uint64_t{1} << core % 64;
  }
  void remove(const CoreSet& other) {
    for (std::size_t i = 0; i < words_.size(); ++i) words_[i] &= ~other.words_[i];
  }
  [[nodiscard]] int count() const {
    int cores = 0;
    for (const std::uint64_t word : words_) cores += word != 0 ? std::popcount(word) : 0;
    return cores;
  }
  bool operator==(const CoreSet& other) const = default;

  // If the system refuses, the thread stays where it may run now.
  void confine(std::thread& thread) const;
  void confine_this_thread() const;

 private:
  // As Linux lays out its masks, for up to 8,192 processors.
  std::array<std::uint64_t, 128> words_{};
};

}  // namespace pdn
