#include "support/cgroup.hpp"

#include <algorithm>
#include <charconv>
#include <cstdio>
#include <memory>
#include <string_view>
#include <vector>

namespace pdn {
namespace {

// Version 1 writes "no limit" as a number just under 2^63.
constexpr std::int64_t kNoLimitFrom = std::int64_t{1} << 62;

// The lines of a file; none if it cannot be read.
class Lines {
 public:
  explicit Lines(const std::string& path) : file_(std::fopen(path.c_str(), "re")) {}

  bool next(std::string& line) {
    line.clear();
    if (!file_) return false;
    for (int byte = 0; (byte = getc_unlocked(file_.get())) != EOF;) {  // NOLINT(concurrency-*)
      if (byte == '\n') return true;
      line += static_cast<char>(byte);
    }
    return !line.empty();
  }

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };
  std::unique_ptr<std::FILE, Close> file_;
};

// Removes the first field from `text`, and returns it.
std::string_view take_field(std::string_view& text, char separator) {
  const std::string_view field = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(field.size() + 1, text.size()));
  return field;
}

bool lists(std::string_view names, std::string_view name) {
  while (!names.empty()) {
    if (take_field(names, ',') == name) return true;
  }
  return false;
}

// The table of mounts writes a space or a backslash as three octal digits, such as \040.
std::string unescaped(std::string_view text) {
  std::string plain(take_field(text, '\\'));
  while (text.size() >= 3) {
    plain += static_cast<char>((text[0] - '0') * 64 + (text[1] - '0') * 8 + (text[2] - '0'));
    text.remove_prefix(3);
    plain += take_field(text, '\\');
  }
  return plain;
}

// Empty for "max", -1 and all else that is no limit.
std::optional<std::int64_t> limit_from(std::string_view text) {
  std::int64_t value = 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value > 0 && value < kNoLimitFrom ? std::optional(value) : std::nullopt;
}

std::string first_line(const std::string& path) {
  std::string line;
  Lines(path).next(line);
  return line;
}

struct Membership {
  bool is_version_1 = false;
  std::string path;  // of the group in its hierarchy; empty if there is none
};

// Lines read ID:CONTROLLERS:PATH. Version 2 lists none, and has those that version 1 leaves it.
Membership membership_of(const std::string& root, std::string_view controller) {
  Membership membership;
  Lines lines(root + "/proc/self/cgroup");
  for (std::string line; lines.next(line);) {
    std::string_view rest = line;
    take_field(rest, ':');
    const std::string_view controllers = take_field(rest, ':');
    if (lists(controllers, controller)) return {true, std::string(rest)};
    if (controllers.empty()) membership.path = rest;
  }
  return membership;
}

// The folders of the group and of the groups above it, as far up as the mount shows them. Lines
// read ID PARENT DEVICE SHOWN_GROUP MOUNT_POINT ... - TYPE SOURCE OPTIONS.
std::vector<std::string> folders_of(const std::string& root, std::string_view controller,
                                    const Membership& group) {
  // A group outside the process's own namespace cannot be reached.
  if (group.path.empty() || (group.path + '/').starts_with("/../")) return {};
  Lines lines(root + "/proc/self/mountinfo");
  for (std::string line; lines.next(line);) {
    const std::size_t dash = line.find(group.is_version_1 ? " - cgroup " : " - cgroup2 ");
    if (dash == std::string::npos) continue;
    std::string_view rest = line;
    if (group.is_version_1 && !lists(rest.substr(rest.rfind(' ') + 1), controller)) continue;
    for (int skipped = 0; skipped < 3; ++skipped) take_field(rest, ' ');
    std::string shown = unescaped(take_field(rest, ' '));
    if (shown != "/") shown += '/';
    if (!(group.path + '/').starts_with(shown)) continue;
    std::vector<std::string> folders{root + unescaped(take_field(rest, ' ')) + '/'};
    std::string_view below = group.path;
    below.remove_prefix(std::min(shown.size(), below.size()));
    while (!below.empty()) {
      folders.push_back(folders.back() + std::string(take_field(below, '/')) + '/');
    }
    return folders;
  }
  return {};
}

// The least of limit_in(folder, is_version_1) over the groups.
template <class T>
std::optional<T> tightest(const std::string& root, std::string_view controller,
                          std::optional<T> (*limit_in)(const std::string&, bool)) {
  const Membership group = membership_of(root, controller);
  std::optional<T> least;
  for (const std::string& folder : folders_of(root, controller, group)) {
    const std::optional<T> limit = limit_in(folder, group.is_version_1);
    if (limit && (!least || *limit < *least)) least = limit;
  }
  return least;
}

std::optional<double> cpu_quota_in(const std::string& folder, bool is_version_1) {
  const std::string line = first_line(folder + (is_version_1 ? "cpu.cfs_quota_us" : "cpu.max"));
  std::string_view rest = line;
  const auto quota = limit_from(take_field(rest, ' '));
  if (!quota) return std::nullopt;
  const auto period =
      is_version_1 ? limit_from(first_line(folder + "cpu.cfs_period_us")) : limit_from(rest);
  if (!period) return std::nullopt;
  return static_cast<double>(*quota) / static_cast<double>(*period);
}

std::optional<std::int64_t> memory_limit_in(const std::string& folder, bool is_version_1) {
  if (!is_version_1) return limit_from(first_line(folder + "memory.max"));
  // This figure also covers the groups above those that are mounted.
  Lines lines(folder + "memory.stat");
  for (std::string line; lines.next(line);) {
    std::string_view rest = line;
    if (take_field(rest, ' ') == "hierarchical_memory_limit") return limit_from(rest);
  }
  return limit_from(first_line(folder + "memory.limit_in_bytes"));
}

}  // namespace

std::optional<double> cgroup_cpu_quota(const std::string& root) {
  return tightest(root, "cpu", cpu_quota_in);
}

std::optional<std::int64_t> cgroup_memory_limit(const std::string& root) {
  return tightest(root, "memory", memory_limit_in);
}

}  // namespace pdn
