#pragma once

#include <string>

#include "io/descriptor.hpp"

namespace pdn {

// A file that appears whole or not at all: it is written under another name and renamed by
// commit(). Standard output ("-"), pipes and devices are written as they are.
class OutputFile {
 public:
  OutputFile(const std::string& path, Monitor& monitor);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(const char* data, std::size_t size) { file_.write(data, size); }
  void commit();

 private:
  std::string target_;
  std::string draft_;  // empty if there is none
  Descriptor file_;
};

}  // namespace pdn
