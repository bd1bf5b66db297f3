#pragma once

#include <string>

#include "io/descriptor.hpp"
#include "io/file_system.hpp"

namespace pdn {

// A file that appears whole or not at all: it is written as a draft under another name, which
// commit() syncs and renames. Standard output ("-"), pipes and devices are written as they are.
//
// A rename would part a file from its hard links, and is refused for a mount point and for another
// user's file in a sticky folder, and on Windows for a file in use. The finished draft is copied
// into such a file instead.
class OutputFile {
 public:
  OutputFile(const std::string& path, Monitor& monitor);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void write(const char* data, std::size_t size) { file_.write(data, size); }
  void commit();

 private:
  // Outlives the open file, since Windows will not remove a private one before it is closed.
  struct Draft {
    std::string path;  // empty if there is to be none
    NativePath native = native_path(path);
    bool exists = false;
    ~Draft();
  };

  bool rename_draft();
  void copy_draft();

  Monitor& monitor_;
  std::string target_;
  Draft draft_;
  Descriptor file_;
};

// Throws if an OutputFile plainly could not be written, to say so before a long solve.
void require_writable(const std::string& path);

}  // namespace pdn
