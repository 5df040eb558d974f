// A NodeResult says what is to be done with a node, once its LP is solved.
#pragma once

#include <utility>
#include <vector>

#include "search/constraint_handler.hpp"

namespace biperp::search {

struct NodeResult {
  enum class Kind {
    closed,    ///< It holds nothing better than what is now known.
    pending,   ///< The products and the lazy handlers have yet to see the LP's optimum.
    narrowed,  ///< Its bounds have changed, and it must be solved again.
    violated,  ///< Add the cuts, or branch on one of the candidates.
    clause,    ///< Branch on the clause.
    unsure,    ///< The arithmetic gave out.
  };
  Kind kind = Kind::closed;
  double bound = kInfinity;
  std::vector<BranchingCandidate> candidates{};
  std::vector<Cut> cuts{};
  Clause clause{};

  static NodeResult closed(double bound) { return {Kind::closed, bound}; }
  static NodeResult unsure(double bound) { return {Kind::unsure, bound}; }
  static NodeResult violated(EnforcementResult enforcement, double bound) {
    return {Kind::violated, bound, std::move(enforcement.candidates), std::move(enforcement.cuts)};
  }
  static NodeResult branching_on(Clause clause, double bound) {
    return {Kind::clause, bound, {}, {}, std::move(clause)};
  }
};

}  // namespace biperp::search
