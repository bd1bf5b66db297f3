#pragma once

#include <cstdint>

#include "support/statistics.hpp"

namespace pdn {

// What one attempt at an exact finish has done, and how much it may do. However the attempt ends,
// its work is added to the statistics.
class Effort {
 public:
  explicit Effort(Statistics& statistics) : statistics_(statistics) {}
  Effort(const Effort&) = delete;
  Effort& operator=(const Effort&) = delete;
  ~Effort() {
    statistics_.repair_paths += paths;
    statistics_.repair_scans += scans;
  }

  [[nodiscard]] bool is_spent() const { return scans > scan_limit; }

  std::int64_t paths = 0;
  std::int64_t scans = 0;  // arcs and nodes looked at
  std::int64_t scan_limit = INT64_MAX;

 private:
  Statistics& statistics_;
};

}  // namespace pdn
