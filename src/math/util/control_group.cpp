#include "math/util/control_group.hpp"

#include <algorithm>
#include <fstream>
#include <optional>
#include <sstream>
#include <string>

namespace biperp {
namespace {

namespace fs = std::filesystem;

/// Version 1 writes "no limit" as a number near 2^63.
constexpr double kLargestMemoryLimit = 1e18;

bool lists(const std::string& list, const std::string& word) {
  return ("," + list + ",").find("," + word + ",") != std::string::npos;
}

/// The number that is the file's word at this place. It is infinite for "max", -1 and a missing file.
double limit_in(const fs::path& file, int place = 0) {
  std::ifstream stream(file);
  double number = -1;
  for (int word = 0; word <= place; ++word) stream >> number;
  return stream && number > 0 ? number : kInfinity;
}

/// The process's group for a controller of version 1, or with "" for version 2.
std::optional<fs::path> group_for(const fs::path& root, const std::string& controller) {
  std::ifstream stream(root / "proc/self/cgroup");
  std::string number;
  std::string controllers;
  std::string group;
  while (std::getline(stream, number, ':') && std::getline(stream, controllers, ':') &&
         std::getline(stream, group)) {
    if (lists(controllers, controller)) return group;
  }
  return std::nullopt;
}

/// The folders of that group, and of those above it that are mounted.
std::vector<fs::path> folders_for(const fs::path& root, const std::string& controller) {
  const std::optional<fs::path> group = group_for(root, controller);
  std::vector<fs::path> folders;
  std::ifstream stream(root / "proc/self/mountinfo");
  for (std::string line; group && std::getline(stream, line);) {
    const std::size_t separator = line.find(" - cgroup");
    if (separator == std::string::npos) continue;
    std::string skipped;
    std::string top_group;
    std::string mount_point;
    std::string type;
    std::string options;
    std::istringstream(line) >> skipped >> skipped >> skipped >> top_group >> mount_point;
    std::istringstream(line.substr(separator)) >> skipped >> type >> skipped >> options;
    if (controller.empty() ? type != "cgroup2" : !lists(options, controller)) continue;
    const fs::path way_down = group->lexically_relative(top_group);
    if (way_down.empty() || *way_down.begin() == "..") continue;
    folders.push_back(root / fs::path(mount_point).relative_path());
    for (const fs::path& step : way_down) {
      if (step != ".") folders.push_back(folders.back() / step);
    }
  }
  return folders;
}

/// What the kernel cannot drop: the processes' own memory, and files in memory.
double held_bytes(const fs::path& folder) {
  std::ifstream stream(folder / "memory.stat");
  double version_1 = 0;
  double version_2 = 0;
  std::string name;
  for (double bytes = 0; stream >> name >> bytes;) {
    if (name == "total_rss" || name == "total_shmem") version_1 += bytes;
    if (name == "anon" || name == "shmem") version_2 += bytes;
  }
  return std::max(version_1, version_2);
}

}  // namespace

ControlGroup::ControlGroup(const fs::path& root) {
  for (const char* controller : {"", "cpu", "memory"}) {
    for (const fs::path& folder : folders_for(root, controller)) read_limits(folder);
  }
}

const ControlGroup& ControlGroup::own() {
  static const ControlGroup group("/");
  return group;
}

void ControlGroup::read_limits(const fs::path& folder) {
  for (const auto& [quota, period] :
       {std::pair(limit_in(folder / "cpu.max"), limit_in(folder / "cpu.max", 1)),
        std::pair(limit_in(folder / "cpu.cfs_quota_us"), limit_in(folder / "cpu.cfs_period_us"))}) {
    if (period < kInfinity) cores_ = std::min(cores_, quota / period);
  }
  const double bytes = std::min(limit_in(folder / "memory.max"), limit_in(folder / "memory.limit_in_bytes"));
  if (bytes < kLargestMemoryLimit) memory_limits_.push_back({folder, bytes});
}

double ControlGroup::free_bytes() const {
  double bytes = kInfinity;
  for (const MemoryLimit& limit : memory_limits_) {
    bytes = std::min(bytes, limit.bytes - held_bytes(limit.folder));
  }
  return std::max(bytes, 0.0);
}

}  // namespace biperp
