// A container's limits, on folders that imitate /proc and /sys/fs/cgroup.
#include "math/util/control_group.hpp"

#include <fstream>

#include "app/api/resources.hpp"
#include "math/util/stop.hpp"
#include "support/models.hpp"

namespace biperp::testing {
namespace {

ControlGroup group_with(const std::string& name, const std::map<std::string, std::string>& files) {
  const std::filesystem::path root = scratch_file(name);
  std::filesystem::remove_all(root);
  for (const auto& [file, text] : files) {
    std::filesystem::create_directories((root / file).parent_path());
    std::ofstream(root / file) << text << "\n";
  }
  return ControlGroup(root);
}

constexpr const char* kUnifiedMount =
    "20 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
    "30 20 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate";

TEST(ControlGroup, OfVersionTwoHasTheTightestLimitsOfItsAncestors) {
  const ControlGroup group =
      group_with("job", {{"proc/self/cgroup", "0::/job/step"},
                         {"proc/self/mountinfo", kUnifiedMount},
                         {"sys/fs/cgroup/job/cpu.max", "150000 100000"},
                         {"sys/fs/cgroup/job/memory.max", "9000"},
                         {"sys/fs/cgroup/job/memory.stat", "anon 4000\nfile 3000\nshmem 500\nanon_thp 7"},
                         {"sys/fs/cgroup/job/step/cpu.max", "max 100000"},
                         {"sys/fs/cgroup/job/step/memory.max", "6000"},
                         {"sys/fs/cgroup/job/step/memory.stat", "anon 1000"},
                         {"sys/fs/cgroup/other/memory.max", "10"}});
  EXPECT_EQ(group.cores(), 1.5);
  EXPECT_EQ(group.free_bytes(), 4500);
}

TEST(ControlGroup, OfVersionOneMayBeMountedFromItsOwnFolder) {
  const ControlGroup group = group_with(
      "box", {{"proc/self/cgroup", "5:cpuset:/\n4:cpu,cpuacct:/box/7\n3:memory:/box/7\n0::/"},
              {"proc/self/mountinfo",
               "31 20 0:27 /box/7 /sys/fs/cgroup/cpu,cpuacct ro - cgroup cgroup rw,cpu,cpuacct\n"
               "32 20 0:28 /box/7 /sys/fs/cgroup/memory ro master:9 - cgroup cgroup rw,memory"},
              {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "25000"},
              {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "50000"},
              {"sys/fs/cgroup/memory/memory.limit_in_bytes", "8000"},
              {"sys/fs/cgroup/memory/memory.stat", "rss 10\nshmem 5\ntotal_rss 1000\ntotal_shmem 200"}});
  EXPECT_EQ(group.cores(), 0.5);
  EXPECT_EQ(group.free_bytes(), 6800);
}

TEST(ControlGroup, ThatIsUnlimitedOrUnreadableSetsNoLimit) {
  for (const ControlGroup& group :
       {group_with("none", {}),
        group_with("free", {{"proc/self/cgroup", "2:cpu,memory:/"},
                            {"proc/self/mountinfo", "31 20 0:27 / /groups rw - cgroup cgroup rw,cpu,memory"},
                            {"groups/cpu.cfs_quota_us", "-1"},
                            {"groups/cpu.cfs_period_us", "100000"},
                            {"groups/memory.limit_in_bytes", "9223372036854771712"}}),
        group_with("outside", {{"proc/self/cgroup", "0::/../elsewhere"},
                               {"proc/self/mountinfo", kUnifiedMount},
                               {"sys/fs/cgroup/memory.max", "10"}})}) {
    EXPECT_EQ(group.cores(), kInfinity);
    EXPECT_EQ(memory_limit_of({}, group), kInfinity);
    EXPECT_GE(thread_count({}, group), 1);
  }
}

TEST(ControlGroup, GivesTheDefaultsAndYieldsToTheOptions) {
  const ControlGroup group = group_with("pod", {{"proc/self/cgroup", "0::/"},
                                                {"proc/self/mountinfo", kUnifiedMount},
                                                {"sys/fs/cgroup/cpu.max", "20000 100000"},
                                                {"sys/fs/cgroup/memory.max", "10485760000"}});
  Options options;
  EXPECT_EQ(thread_count(options, group), 1);
  EXPECT_NEAR(memory_limit_of(options, group) - resident_megabytes(), 8500, 50);
  options.checkpoint = "search";
  EXPECT_NEAR(memory_limit_of(options, group) - resident_megabytes(), 5500, 50);
  options.threads = 3;
  options.memory_limit = 20'000;
  EXPECT_EQ(thread_count(options, group), 3);
  EXPECT_EQ(memory_limit_of(options, group), 20'000);
}

}  // namespace
}  // namespace biperp::testing
