// A constraint handler enforces one kind of constraint that the LP relaxation leaves out: complementarity,
// integrality, or a follower's optimality. Shown a point, it accepts it, cuts it off or offers ways to
// branch. It may also tighten a node's bounds. A point is feasible exactly if every handler accepts it.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "search/separator.hpp"

namespace biperp::search {

/// Two closed literals that a point breaks. Every feasible point of the node meets one of them.
struct BranchingCandidate {
  int id;  ///< The handler's own number for the constraint, from 0. Pseudocosts are kept under it.
  std::array<Literal, 2> sides;
  std::array<double, 2> distances;  ///< From the point to each side.
  int handler = 0;                  ///< HandlerSet fills this in.

  /// The sides must be on variables of the relaxation.
  static BranchingCandidate at(const Point& point, int id, const std::array<Literal, 2>& sides);
};

struct EnforcementResult {
  enum class Kind {
    feasible,
    violated,  ///< The point breaks each of the cuts and candidates, and there is at least one.
    clause,    ///< The point breaks the clause, which every feasible point of the whole problem meets.
    unsure,    ///< The arithmetic could not tell.
  };

  Kind kind = Kind::feasible;
  Clause clause{};

  /// With `clause`, perhaps: new values for some columns, with which the handler would accept the point.
  SparseVector repair{};

  /// Given both, the search cuts for a few rounds and then branches. Given only cuts, it cuts until the
  /// handler accepts, and takes the node for unsure if that takes very many rounds.
  std::vector<Cut> cuts{};
  std::vector<BranchingCandidate> candidates{};
};

/// The search ends if each handler has finitely many clauses and candidates to return.
class ConstraintHandler {
 public:
  virtual ~ConstraintHandler() = default;

  /// Its row in the statistics.
  virtual std::string name() const = 0;

  /// Each thread has a copy of its own.
  virtual std::unique_ptr<ConstraintHandler> clone() const = 0;

  /// A lazy handler is asked only about points that all the others accept, as suits a costly test. Any other
  /// sees every LP optimum, and may answer only `feasible` or `violated`.
  virtual bool is_lazy() const = 0;

  /// The point meets the relaxation, but need not be the optimum of the node's LP. If it is precise, no
  /// absolute tolerance may hide a violation.
  virtual EnforcementResult enforce(const Point& point, const Domain& node, LinearForms& forms) = 0;

  /// Narrows the node by Domain::infer(). Returns false if it is empty.
  virtual bool propagate(Domain& /*node*/) { return true; }

  /// A lazy handler's early look at an exact point that another has rejected. It may offer a clause, which
  /// the point need not break, and a repair. Accepting means nothing.
  virtual EnforcementResult advise(const Point& /*point*/, LinearForms& /*forms*/) { return {}; }

  /// Appends bounds on the relaxation's variables that imply the constraint, and that an accepted point meets
  /// within the tolerances. That point can then be confirmed without a precise LP. Returns false if the
  /// constraint cannot be stated so.
  virtual bool add_sufficient_bounds(const Point& /*point*/, std::vector<Literal>& /*bounds*/) const {
    return false;
  }

  /// Any way to split a node whose LP could not be solved: two literals, neither of which the node implies.
  virtual std::optional<std::array<Literal, 2>> fallback_branching(const Domain& /*node*/) const {
    return std::nullopt;
  }
};

}  // namespace biperp::search
