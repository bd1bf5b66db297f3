#pragma once

#include "options.hpp"
#include "output.hpp"
#include "report.hpp"

namespace pdn::cli {

// Writes the outcome of a solve or a check as one JSON object. Decimals are exact.
void write_json(Output& out, const Handle& handle, const Outcome& outcome,
                const tables::NamedNetwork& network, const Report& report, const Options& options);

}  // namespace pdn::cli
