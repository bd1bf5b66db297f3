#pragma once

#include <string>
#include <string_view>

namespace pdn::cli {

// Throws WriteError if the path plainly cannot be written, to say so before a long solve.
void require_writable(const std::string& path);

// Text for a file or, with the path "-", standard output. As in pdnet_writesolution, a regular
// file changes only on commit. Throws WriteError.
class Output {
 public:
  explicit Output(const std::string& path);
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output();

  Output& operator<<(std::string_view text);
  void commit();

 private:
  void open_draft(const std::string& path);
  void flush();

  std::string name_;
  std::string target_;
  std::string draft_;  // renamed to the target on commit; empty when writing in place
  std::string pending_;
  int descriptor_ = -1;
};

}  // namespace pdn::cli
