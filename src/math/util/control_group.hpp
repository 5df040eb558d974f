// This reads what a container or a batch job allows this process from Linux's control groups (v1 and v2).
#pragma once

#include <filesystem>
#include <vector>

#include "math/util/linear.hpp"

namespace biperp {

/// The limits of this process's groups and of those above them. Whatever cannot be read is taken as no limit.
class ControlGroup {
 public:
  /// Reads `root`/proc/self, and the folders that it names under `root`.
  explicit ControlGroup(const std::filesystem::path& root);

  /// This process's, as they were at the first call.
  static const ControlGroup& own();

  /// The quota of processor time, in cores. It may be a fraction, or infinite.
  double cores() const { return cores_; }

  /// How much more the groups' processes may take now. Cached files count as free, since the kernel drops
  /// them.
  double free_bytes() const;

 private:
  struct MemoryLimit {
    std::filesystem::path folder;
    double bytes;
  };

  void read_limits(const std::filesystem::path& folder);

  double cores_ = kInfinity;
  std::vector<MemoryLimit> memory_limits_;
};

}  // namespace biperp
