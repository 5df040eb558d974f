#pragma once

#include <functional>
#include <memory>
#include <string>

#include "biperp/model.hpp"
#include "biperp/options.hpp"
#include "solve/search_hooks.hpp"

namespace biperp {

/// Reads and writes the checkpoints that a solve's options ask for.
class CheckpointManager {
 public:
  /// Throws Error if the one cannot be resumed, or the other cannot be written.
  CheckpointManager(const Model& model, const Options& options, SearchHooks& hooks);
  CheckpointManager(const CheckpointManager&) = delete;

 private:
  std::shared_ptr<SearchSnapshot> read() const;
  void start_file(bool has_search);
  void keep(const std::function<SearchSnapshot()>& take, bool is_last);
  void warn(const std::string& message) const;

  const Options& options_;
  const std::filesystem::path file_;
  const Stop clock_;
  std::string fingerprint_;
  double next_time_ = 0;
  bool is_failing_ = false;
};

}  // namespace biperp
