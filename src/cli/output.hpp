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
  void flush();
  void commit();

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] bool is_empty() const { return is_empty_; }

 private:
  std::string path_;
  Monitor monitor_;
  OutputFile file_;
  std::string pending_;
  bool is_empty_ = true;
};

// To standard output.
void print(std::string_view text);

}  // namespace pdn::cli
