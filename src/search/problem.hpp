// What the search solves: an LP, and conditions that are not convex.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include "math/lp/linear_program.hpp"
#include "search/point.hpp"

namespace biperp::search {

struct EnforcementResult {
  enum class Kind { accepts, objects, unsure };

  Kind kind = Kind::accepts;
  Clause clause;  ///< With `objects`: every feasible point meets it, and this one does not.

  /// Perhaps, new values for some columns with which the handler would accept the point.
  SparseVector repair;
};

/// A condition that is too large to write down. It judges points that meet the relaxation, the pairs and
/// integrality. The search ends if there are finitely many clauses that it can return.
class ConstraintHandler {
 public:
  virtual ~ConstraintHandler() = default;

  /// Each thread judges with a copy of its own.
  virtual std::unique_ptr<ConstraintHandler> clone() const = 0;
  virtual EnforcementResult enforce(const Point& point, LinearForms& forms) = 0;

  /// An early look at an exact point that still breaks a pair or integrality. It may offer a clause, which
  /// the point need not break, and a repair. Accepting means nothing.
  virtual EnforcementResult advise(const Point& /*point*/, LinearForms& /*forms*/) { return {}; }
};

/// terms >= lower.  The terms are compressed, and only of columns: lp::LinearProgram::terms_of expands any
/// form.
struct Cut {
  SparseVector terms;
  double lower;
};

/// Finds linear inequalities that a point breaks, and that hold for every feasible point within the bounds of
/// `node`. They only raise the bound: nothing depends on finding one.
///
/// The data is presolved and scaled, and a row's bounds do not reflect its columns'. The point breaks a pair
/// or integrality, and may be a far one. A cut lasts for the dive below its node. All threads share one
/// Separator.
class Separator {
 public:
  virtual ~Separator() = default;
  virtual void separate(const Point& point, const lp::LinearProgram& node, std::vector<Cut>& cuts) const = 0;
};

/// Names a small region that may hold a good point. The search explores it briefly, so a bad guess costs
/// only time.
class Heuristic {
 public:
  virtual ~Heuristic() = default;
  virtual std::string name() const = 0;

  /// The work of its proposals so far.
  virtual std::int64_t pivots() const { return 0; }

  /// `relaxed` solves some node's LP. `best` is the best feasible point, or empty.
  virtual std::optional<std::vector<Literal>> propose(const Point& relaxed, const Point& best,
                                                      const LinearForms& forms) = 0;
};

struct Problem {
  lp::LinearProgram relaxation;

  /// Clauses of two closed literals.
  std::vector<std::array<Literal, 2>> pairs;

  /// For each column: if positive, the column is a multiple of this.
  std::vector<double> steps;

  /// Literals that must hold. Unlike the relaxation's bounds they may be strict.
  std::vector<Literal> literals;

  std::vector<std::unique_ptr<ConstraintHandler>> handlers;
  std::vector<std::unique_ptr<Heuristic>> heuristics;
  std::vector<std::unique_ptr<Separator>> separators;

  double objective(const std::vector<double>& values) const {
    return std::inner_product(relaxation.cost.begin(), relaxation.cost.end(), values.begin(), 0.0);
  }
};

}  // namespace biperp::search
