// A HandlerSet holds one thread's constraint handlers, and asks them in order about the points of one Domain.
// The rest of the search does not know which kinds of constraint there are.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "search/node/domain.hpp"
#include "search/search_settings.hpp"

namespace biperp::search {

class HandlerSet {
 public:
  /// The problem, the forms and the domain must outlive it.
  HandlerSet(const Problem& problem, LinearForms& forms, Domain& domain, const SearchSettings& settings);

  int size() const { return count(slots_); }
  int lazy_count() const { return count(lazy_); }

  /// It also renews the inequalities of the products whose factor was last branched on. Returns false if the
  /// node is empty.
  bool propagate();

  /// The cuts and candidates of all the handlers that are not lazy.
  EnforcementResult enforce_eager(const Point& point);

  /// The same, and if there are none, the first objection of a learnt clause or a lazy handler. A new clause
  /// is learnt.
  EnforcementResult enforce(const Point& point);

  /// The advice of one lazy handler. Its clause is learnt.
  EnforcementResult advise(int lazy_handler, const Point& point);

  /// Whether confirm() alone shows an accepted point to be feasible. If not, the handlers must see a precise
  /// point.
  bool can_confirm(const Point& point) const;

  /// Bounds that decide each pair, integer and switch as a point has it, which the eager handlers accept. A
  /// pair that the node has decided keeps that side, even if the point meets both.
  std::vector<Literal> piece_in_node(const Point& point) const;
  /// Puts an accepted exact point on the handlers' sufficient bounds. Returns it, marked as precise, if every
  /// row then holds to within the rounding error of its own terms.
  std::optional<Point> confirm(Point point) const;

  std::optional<std::array<Literal, 2>> fallback_branching() const;

 private:
  struct Slot {
    std::unique_ptr<ConstraintHandler> handler;
    Counter* counter;
  };

  std::vector<Literal> sufficient_bounds(const Point& point) const;
  EnforcementResult ask(int slot, const Point& point);

  const Problem& problem_;
  LinearForms& forms_;
  Domain& domain_;
  bool propagates_;
  Counter* propagation_counter_;
  std::vector<Slot> slots_;
  std::vector<int> eager_;  ///< These two are of slots.
  std::vector<int> lazy_;
};

}  // namespace biperp::search
