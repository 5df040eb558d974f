// This reads and writes the checkpoints that a solve's options ask for, and decides how often. It holds the
// solve's other searches, finished or still to be resumed, so that each file has them all.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "biperp/model.hpp"
#include "biperp/options.hpp"
#include "solve/checkpoint/codec.hpp"
#include "solve/solve_settings.hpp"

namespace biperp {

class CheckpointManager {
 public:
  /// Sets the settings' hooks, and on resuming their techniques. The options and the context must outlive it.
  /// Throws Error if the one file cannot be resumed, or the other cannot be written.
  CheckpointManager(const Model& model, const Options& options, const SolveContext& context,
                    SolveSettings& settings);
  CheckpointManager(const CheckpointManager&) = delete;

 private:
  storage::Checkpoint read(const Model& model) const;
  void start_file();
  std::optional<SearchSnapshot> take_search(const std::string& name);
  void keep(const std::function<SearchSnapshot()>& take, bool is_last);
  void warn(const std::string& message) const;

  const Options& options_;
  const SolveContext& context_;
  const std::filesystem::path file_;
  const Stop clock_;
  std::string fingerprint_;
  storage::Checkpoint checkpoint_;  ///< Without the search that is running.
  double next_time_ = 0;
  bool is_failing_ = false;
};

}  // namespace biperp
