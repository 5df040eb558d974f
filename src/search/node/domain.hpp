// The Domain is the node at which one thread stands. It follows a dive down by push() and back up by pop().
#pragma once

#include <algorithm>
#include <limits>
#include <utility>
#include <vector>

#include "math/lp/solver.hpp"
#include "search/node/clause_pool.hpp"
#include "search/node/debug_solution.hpp"
#include "search/search_settings.hpp"

namespace biperp::search {

/// The present node: its literals, all that follows from them by unit propagation, and the LP over their
/// closure. A form outside the relaxation has a row only while some literal bounds it.
class Domain {
 public:
  enum class Truth { holds, fails, open };

  Domain(const Problem& problem, const LinearForms& forms, const SolveContext& context,
         const SearchSettings& settings);

  lp::Solver& lp() { return lp_; }
  const lp::Solver& lp() const { return lp_; }
  const LinearForms& forms() const { return forms_; }

  /// pop() undoes what was assumed since the matching push().
  void push();
  void pop();

  /// Returns false if the node is then empty; it must be popped.
  bool assume(const Literal& literal);
  bool assume(const std::vector<Literal>& literals) {
    return std::ranges::all_of(literals, [this](const Literal& literal) { return assume(literal); });
  }

  /// The same for a literal that follows from the others, and so is not part of the node.
  bool infer(const Literal& literal);

  /// It stays in the LP until the next pop(). The source is named if it loses a known point.
  void add_cut(Cut cut, const std::string& source);

  /// The cuts that are the LP's variables from this one on, or only those that its last solution meets with
  /// equality.
  std::vector<Cut> cuts_from(int variable, bool only_tight) const;
  /// The inequalities of a handler's clause are computed, and so rounded. A near tie can magnify that error.
  /// This widens in the LP each one whose error could move the last bound by more than is negligible, and
  /// returns whether there was any.
  bool loosen_rounded_rows(double negligible);

  /// How many bounds have been narrowed.
  int changes() const { return count(changes_); }

  /// Null, unless a known point is being watched and lies in the node.
  const DebugSolution* debug_solution() const {
    return debug_solution_.is_in(assumed_) ? &debug_solution_ : nullptr;
  }

  Truth truth(Literal literal) const;
  bool implies(const Clause& clause) const;
  const std::vector<Literal>& assumed() const { return assumed_; }

  /// The strict literals in force, assumed or implied, that the point does not meet.
  std::vector<Literal> missed_by(const Point& point) const;

  /// Of a form that some literal bounds.
  int lp_variable(FormIndex form) const { return ranges_[form].variable; }

  /// Each form that is a variable of the LP, with that variable. The LP's other rows are cuts.
  std::vector<std::pair<FormIndex, int>> forms_in_lp() const;
  /// The closure of the node: the relaxation, with a further row for each other form that has a bound.
  lp::LinearProgram without_cuts() const;

  /// Keeps a clause that holds everywhere, until it has aged.
  void learn(const Clause& clause);
  ClausePool& clauses() { return clauses_; }
  const ClausePool& clauses() const { return clauses_; }

  /// Of the learnt clauses that the point breaks and the node does not imply, the one with the fewest open
  /// literals, and then the one broken furthest. Null if none has so few. It is valid until the next is
  /// learnt.
  const Clause* broken_by(const Point& point, int most_open = std::numeric_limits<int>::max());

  /// The LP's last solution, moved within its bounds.
  std::vector<double> lp_values() const;

 private:
  struct FormBounds {
    double lower = -kInfinity;
    double upper = kInfinity;
    bool lower_is_strict = false;
    bool upper_is_strict = false;
    int variable = -1;  ///< In the LP.
  };
  struct Change {
    FormIndex form;
    FormBounds before;
  };
  struct Mark {
    int changes;
    int assumed;
    int strict;
  };

  bool enforce(const Literal& literal);
  void tighten(Literal literal);
  bool propagate(int clause);

  const LinearForms& forms_;
  DebugSolution debug_solution_;
  lp::Solver lp_;
  int relaxation_size_;
  IndexedVector<FormIndex, FormBounds> ranges_;  ///< Those past the end are free.
  std::vector<Change> changes_;
  std::vector<Literal> assumed_;
  std::vector<Literal> strict_;
  std::vector<Mark> marks_;

  ClausePool clauses_;
  bool learns_;
  Counter* learning_counter_;
};

}  // namespace biperp::search
