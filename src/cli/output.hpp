#pragma once

#include <string>
#include <string_view>

#include "io/output_file.hpp"

namespace pdn::cli {

// Collects text for an OutputFile. A signal ends the writing.
class Output {
 public:
  explicit Output(const std::string& path);

  Output& operator<<(std::string_view text);
  void commit();

 private:
  void flush();

  Monitor monitor_;
  OutputFile file_;
  std::string pending_;
};

}  // namespace pdn::cli
