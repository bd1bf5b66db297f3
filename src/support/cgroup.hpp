#pragma once

#include <cstdint>
#include <optional>
#include <string>

// The limits that Linux control groups, of version 1 or 2, put on this process: the tightest among
// its own group and the groups above it. Containers and batch systems set them, while the process
// still sees all the cores and memory of the machine. Each is empty if there is no limit, or none
// that can be read. `root` is the folder that holds proc/ and sys/.
namespace pdn {

// The processor time allowed, in cores.
std::optional<double> cgroup_cpu_quota(const std::string& root = "");

// In bytes.
std::optional<std::int64_t> cgroup_memory_limit(const std::string& root = "");

}  // namespace pdn
