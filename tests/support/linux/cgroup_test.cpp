#include "support/cgroup.hpp"

#include <gtest/gtest.h>

#include "capi/caller.hpp"
#include "io/memory_size.hpp"
#include "support/team.hpp"

namespace pdn {
namespace {

constexpr const char* kVersion2 =
    "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
    "30 22 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n";
constexpr const char* kVersion1 =
    "31 30 0:27 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw\n"
    "32 30 0:28 / /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset\n"
    "33 30 0:29 / /sys/fs/cgroup/cpu,cpuacct rw shared:9 - cgroup cgroup rw,cpu,cpuacct\n"
    "34 30 0:30 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n";

// A folder with the files that Linux shows.
class Host {
 public:
  Host(const std::string& groups, const std::string& mounts) {
    write("proc/self/cgroup", groups);
    write("proc/self/mountinfo", mounts);
  }

  void set(const std::string& file, const std::string& value) const {
    write("sys/fs/cgroup/" + file, value + "\n");
  }
  [[nodiscard]] std::string root() const { return folder_.path("."); }
  [[nodiscard]] std::optional<double> cores() const { return cgroup_cpu_quota(root()); }
  [[nodiscard]] std::optional<std::int64_t> bytes() const { return cgroup_memory_limit(root()); }

 private:
  void write(const std::string& name, const std::string& text) const {
    const std::filesystem::path path = folder_.path(name);
    std::filesystem::create_directories(path.parent_path());
    std::ofstream(path) << text;
  }

  caller::Folder folder_;
};

TEST(Cgroup, Version2TakesTheTightestOfTheNestedGroups) {
  const Host host("0::/jobs/job 7/step:0\n", kVersion2);
  host.set("jobs/job 7/step:0/cpu.max", "max 100000");
  host.set("jobs/job 7/step:0/memory.max", "max");
  host.set("jobs/job 8/cpu.max", "1000 100000");
  EXPECT_EQ(host.cores(), std::nullopt);
  EXPECT_EQ(host.bytes(), std::nullopt);
  host.set("jobs/cpu.max", "800000 100000");
  host.set("jobs/job 7/cpu.max", "125000 50000");
  host.set("jobs/memory.max", "5000000000");
  host.set("jobs/job 7/memory.max", "6000000000");
  EXPECT_EQ(host.cores(), 2.5);
  EXPECT_EQ(host.bytes(), 5'000'000'000);
  host.set("jobs/job 7/step:0/cpu.max", "50000 100000");
  EXPECT_EQ(host.cores(), 0.5);
}

TEST(Cgroup, AContainerSeesItsOwnGroupAsTheRoot) {
  const Host host("0::/\n", kVersion2);
  host.set("cpu.max", "200000 100000");
  host.set("memory.max", "1048576");
  EXPECT_EQ(host.cores(), 2);
  EXPECT_EQ(memory_size(host.root()), 1048576);
}

TEST(Cgroup, Version1HasAHierarchyForEachController) {
  const Host host("5:cpuset:/other\n4:memory:/m/job\n3:cpu,cpuacct:/c/job\n0::/\n", kVersion1);
  host.set("cpu,cpuacct/c/job/cpu.cfs_quota_us", "-1");
  host.set("cpu,cpuacct/c/job/cpu.cfs_period_us", "100000");
  host.set("memory/m/job/memory.limit_in_bytes", "9223372036854771712");
  EXPECT_EQ(host.cores(), std::nullopt);
  EXPECT_EQ(host.bytes(), std::nullopt);
  host.set("cpu,cpuacct/c/cpu.cfs_quota_us", "60000");
  host.set("cpu,cpuacct/c/cpu.cfs_period_us", "20000");
  host.set("memory/m/memory.limit_in_bytes", "8192");
  EXPECT_EQ(host.cores(), 3);
  EXPECT_EQ(host.bytes(), 8192);
  host.set("memory/m/job/memory.stat", "cache 0\nhierarchical_memory_limit 4096\ntotal_cache 0");
  EXPECT_EQ(host.bytes(), 4096);
}

TEST(Cgroup, AMountMayShowOnlyAPartOfTheHierarchy) {
  const Host host(
      "3:cpu:/docker/a\\x2db/inner\n",
      "32 30 0:29 /docker/a /sys/fs/cgroup/wrong ro - cgroup cgroup rw,cpu\n"
      "33 30 0:29 /docker/a\\134x2db /sys/fs/cgroup/my\\040cpu ro - cgroup none rw,cpu");
  for (const auto& [group, quota] : {std::pair<std::string, std::string>{"wrong", "1"},
                                     {"my cpu", "40"},
                                     {"my cpu/inner", "30"}}) {
    host.set(group + "/cpu.cfs_quota_us", quota);
    host.set(group + "/cpu.cfs_period_us", "10");
  }
  EXPECT_EQ(host.cores(), 3);
}

TEST(Cgroup, WhatCannotBeReadIsNoLimit) {
  EXPECT_EQ(cgroup_cpu_quota(caller::Folder().path("nothing")), std::nullopt);
  for (const auto& [groups, mounts] : {std::pair{"", kVersion2},
                                       {"0::/\n", ""},
                                       {"0::/../outside\n", kVersion2},
                                       {"nonsense", " - cgroup2 \\1"}}) {
    const Host host(groups, mounts);
    host.set("cpu.max", "100000 100000");
    EXPECT_EQ(host.cores(), std::nullopt) << groups;
  }
  const Host host("0::/\n", kVersion2);
  for (const char* text :
       {"", "100000", "100000 0", "-5 10", "many 10", "99999999999999999999 1"}) {
    host.set("cpu.max", text);
    EXPECT_EQ(host.cores(), std::nullopt) << text;
  }
}

TEST(Cgroup, TheQuotaLimitsTheTeam) {
  const Host host("0::/\n", kVersion2);
  if (usable_threads(2, host.root()) < 2) GTEST_SKIP() << "needs two cores";
  for (const auto& [quota, threads] : {std::pair{"10", 1}, {"140", 1}, {"150", 2}, {"200", 2}}) {
    host.set("cpu.max", quota + std::string(" 100"));
    EXPECT_EQ(usable_threads(64, host.root()), threads) << quota;
    EXPECT_LE(usable_threads(0, host.root()), threads) << quota;
  }
}

}  // namespace
}  // namespace pdn
