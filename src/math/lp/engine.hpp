// Each simplex method implements this interface. Other code uses lp::Solver, and never an engine.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "math/lp/linear_program.hpp"

namespace biperp::lp {

/// A pivot's work (math/util/work.hpp) for each variable. It is a rough figure for all engines.
inline constexpr double kPivotWork = 10;

enum class LpStatus {
  optimal,
  infeasible,
  unbounded,
  cut_off,      ///< No feasible point is below the cutoff.
  pivot_limit,  ///< The objective is only an estimate.
  too_large,    ///< For this engine. Solver turns to another, and never reports it.
  failed,
};

struct SimplexLimits {
  double cutoff = kInfinity;
  int pivots = std::numeric_limits<int>::max();
};

/// A simplex method that follows one LinearProgram as its bounds and costs change and rows are appended.
/// Nothing that it says is trusted: Solver confirms it against the LinearProgram.
class Engine {
 public:
  virtual ~Engine() = default;

  /// Starts from the last basis. Throws Stopped.
  virtual LpStatus solve(const SimplexLimits& limits) = 0;

  virtual double objective() const = 0;
  virtual std::int64_t pivots() const = 0;

  /// Of all solves so far (math/util/work.hpp), if the engine counts it. If not, each pivot is taken to pass
  /// over all the variables.
  virtual std::optional<double> work() const { return std::nullopt; }

  /// Makes the values as accurate as the basis allows, if they may not be.
  virtual void refine_values() {}

  /// The value of every variable.
  virtual void get_values(std::vector<double>& values) = 0;

  /// One number for each row: the duals or, when infeasible, a Farkas ray (see certificate.hpp).
  virtual void get_multipliers(std::vector<double>& multipliers) = 0;

  /// The multipliers that would give the basic columns no reduced cost, if these were the columns' costs.
  /// When infeasible, the variable that cannot be mended costs nothing.
  virtual std::vector<double> multipliers_for(std::vector<double> costs) = 0;

  /// When unbounded: the columns' direction.
  virtual void get_ray(std::vector<double>& ray) = 0;

  /// The n variables whose values determine all the others.
  virtual std::vector<int> nonbasic() const = 0;

  /// Remember the basis, and return to it. Rows appended in between must have left the LinearProgram.
  virtual void save() = 0;
  virtual void restore() = 0;

  /// Makes the next solve work from the original data, shedding any accumulated error.
  virtual void refresh() = 0;
};

}  // namespace biperp::lp
