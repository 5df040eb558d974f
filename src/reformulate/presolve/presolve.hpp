#pragma once

#include <vector>

#include "math/util/techniques.hpp"
#include "reformulate/presolve/presolve_context.hpp"

namespace biperp::presolve {

/// A smaller program with the same optimal value, and the way back from its points.
class PresolvedProgram {
 public:
  /// A program with a follower keeps its rows and pairs, in order, and the follower's columns.
  PresolvedProgram(Program program, const Techniques& techniques, const std::vector<bool>& may_project);

  const Program& program() const { return program_; }

  /// Whether the columns are the original ones, with their meanings.
  bool keeps_columns() const { return postsolve_steps_.empty(); }

  /// The number that an original column has now, or -1 if none means the same.
  int place_of(int column) const { return places_[column]; }

  /// The original columns' values. `guide` is as for PostsolveStep.
  std::vector<double> restore(const std::vector<double>& values, const std::vector<double>& guide) const;

 private:
  Program program_;
  std::vector<int> origins_;
  std::vector<int> places_;
  std::vector<PostsolveStep> postsolve_steps_;
};

}  // namespace biperp::presolve
