#pragma once

#include "handle.hpp"
#include "options.hpp"
#include "output.hpp"

namespace pdn::cli {

// Writes the outcome of a solve or a check as one JSON object. Decimals are exact.
void write_json(Output& out, const Handle& handle, const Outcome& outcome, const Options& options);

}  // namespace pdn::cli
