#pragma once

#include <functional>
#include <memory>
#include <string>

#include "biperp/model.hpp"
#include "biperp/options.hpp"
#include "solve/custody.hpp"

namespace biperp {

/// Reads and writes the checkpoints that a solve's options ask for.
class Keeper {
 public:
  /// Throws Error if the one cannot be resumed, or the other cannot be written.
  Keeper(const Model& model, const Options& options, Custody& custody);
  Keeper(const Keeper&) = delete;

 private:
  std::shared_ptr<Snapshot> read() const;
  void start_file(bool has_search);
  void keep(const std::function<Snapshot()>& take, bool is_last);
  void warn(const std::string& message) const;

  const Options& options_;
  const std::filesystem::path file_;
  const Stop clock_;
  std::string fingerprint_;
  double next_time_ = 0;
  bool is_failing_ = false;
};

}  // namespace biperp
