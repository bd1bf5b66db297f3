#pragma once

#include "io/byte_source.hpp"
#include "scaling/decimal_problem.hpp"
#include "scaling/result.hpp"

namespace pdn {

enum class FileType { kMin, kAsn, kMax, kQuad };

// A DIMACS problem, with nodes from 1. The terminals of "p max" have unlimited supply and demand.
struct ProblemFile : DecimalProblem {
  FileType type = FileType::kMin;

  [[nodiscard]] SupplyMode mode_under(const Settings& settings) const {
    return type == FileType::kMax ? SupplyMode::kDeliverMost : settings.supply_mode;
  }
};

// Throws a Failure that reads "FILE:LINE: cause".
ProblemFile read_problem(const Input& input, Monitor& monitor);

}  // namespace pdn
