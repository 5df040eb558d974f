// A solve returns a Result. Its status says which of the other fields hold something.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "biperp/expression.hpp"

namespace biperp {

enum class Status {
  optimal,            ///< The point is within the gap of the bound.
  not_attained,       ///< The bound is a limit of feasible points, but none reaches it. The point is near it.
  infeasible,         ///< There is no feasible point.
  unbounded,          ///< Feasible points improve without end. There is no point and no bound.
  time_limit,         ///< The best point and bound so far, if any.
  interrupted,        ///< The same.
  numerical_trouble,  ///< A claim could not be confirmed. A point, if there is one, passed the check.
  memory_limit,       ///< As `time_limit`: the limit was reached, or an allocation failed.
};

/// The status as it is spelled above.
std::string_view to_string(Status status);

/// Whether the status settles the problem: the first four do.
bool is_definite(Status status);

/// What one phase or technique did in a solve. docs/speed.md lists them; a later version may have others.
struct Statistic {
  std::string group;
  std::string name;
  std::int64_t calls = 0;
  std::int64_t successes = 0;
  double seconds = 0;  ///< With the steps that it calls, and summed over the threads.
};

struct Result {
  Status status = Status::numerical_trouble;
  std::optional<double> objective;  ///< The leader's, at the point.
  std::optional<double> bound;      ///< No feasible point is better.

  std::vector<double> values;            ///< By Variable::index(); empty if there is no point.
  std::vector<double> level_objectives;  ///< Each level's value at the point, the leader's first.

  /// With `not_attained`: the point that feasible points approach. It is not feasible itself.
  std::vector<double> limit;

  double seconds = 0;
  std::int64_t nodes = 0;
  /// With `numerical_trouble`, what went wrong. After a limit, perhaps, why there is no bound.
  std::string message;

  std::vector<Statistic> statistics{};  ///< Empty without Options::stats.

  /// Throws Error if there is no point.
  double value(Variable variable) const;
};

}  // namespace biperp
