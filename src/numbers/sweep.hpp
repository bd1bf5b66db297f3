#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "support/isa.hpp"
#include "support/monitor.hpp"
#include "support/parameters.hpp"
#include "support/team.hpp"
#include "support/thread_count.hpp"

namespace pdn {

// Runs passes over long arrays on several threads, and lets the monitor end the call meanwhile. Its
// threads spin while they wait, so it must not outlive the passes.
class Sweep {
 public:
  // For arrays of about this length.
  Sweep(std::size_t length, const Parameters& parameters, Monitor& monitor)
      : isa(chosen_isa(parameters.simd)),
        team_(threads_for(static_cast<int>(std::min(length / kLeastShare, kMostThreads)),
                          parameters.threads)),
        monitor_(monitor) {}

  // Calls body(range) for ranges that cover [0, count).
  template <class Body>
  void run(int count, const Body& body) {
    in_rounds(count, [&](int /*part*/, Range range) { body(range); });
  }

  // Calls body(range, total), where each thread adds to a Total of its own. Returns their sum.
  template <class Total, class Body>
  Total sum(int count, const Body& body) {
    struct alignas(kCacheLine) Own {
      Total total{};
    };
    if (team_.parts() == 1) {
      Total total{};
      run(count, [&](Range range) { body(range, total); });
      return total;
    }
    std::vector<Own> own(team_.parts());
    in_rounds(count, [&](int part, Range range) { body(range, own[part].total); });
    for (int part = 1; part < team_.parts(); ++part) own[0].total += own[part].total;
    return std::move(own[0].total);
  }

  const Isa isa;

 private:
  // A thread repays its start from about this many numbers on.
  static constexpr std::size_t kLeastShare = 1 << 15;
  // Beyond this, the memory is the limit.
  static constexpr std::size_t kMostThreads = 16;
  // A few milliseconds of work for one thread, even where every number is an awkward one.
  static constexpr int kRoundShare = 1 << 16;

  // Each thread stays within one share of the array, so that no two fault in the same page.
  template <class Body>
  void in_rounds(int count, const Body& body) {
    const int longest = (count + team_.parts() - 1) / team_.parts();
    for (int done = 0; done < longest; done += kRoundShare) {
      team_.run([&](int part) {
        const Range share = team_.share(count, part);
        const int begin = std::min(share.begin + done, share.end);
        body(part, Range{begin, std::min(begin + kRoundShare, share.end)});
      });
      monitor_.tick(std::int64_t{4} * std::min(longest - done, kRoundShare));
    }
  }

  Team team_;
  Monitor& monitor_;
};

}  // namespace pdn
