// Given a feasible point, this stops the search at the first step that wrongly excludes it (--known-optimum).
#pragma once

#include <algorithm>
#include <span>
#include <stdexcept>
#include <string>

#include "search/problem.hpp"

namespace biperp::search {

/// Thrown by the first step that wrongly excludes the known point. what() names the step.
struct PointLost : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// For debugging: watches a point that is known to be feasible. With an empty one it does nothing.
class DebugSolution {
 public:
  DebugSolution(const Problem& problem, const LinearForms& forms, const Point& known)
      : forms_(forms),
        known_(known),
        value_(known.base.empty() ? kInfinity : problem.objective(known.base)) {}

  bool is_in(std::span<const Literal> literals) const {
    return !known_.base.empty() && std::ranges::all_of(literals, [this](const Literal& literal) {
      return known_.meets(forms_, literal);
    });
  }

  /// Each checks a claim about a region that holds the point.
  void check_bound(double bound, const char* step) const {
    if (bound > value_ + tolerance::relative(kAllowed, value_)) throw PointLost(step);
  }
  void check_clause(std::span<const Literal> clause, const char* step) const {
    const auto nearly_holds = [this](Literal literal) {
      if (known_.meets(forms_, literal)) return true;
      return !literal.is_strict && known_.meets(forms_, literal, kAllowed);
    };
    if (std::ranges::none_of(clause, nearly_holds)) throw PointLost(step);
  }
  void check_cut(const Cut& cut, const std::string& source) const {
    if (dot(cut.terms, known_.base) < cut.lower - tolerance::around(kAllowed, cut.lower)) {
      throw PointLost("a cut of " + source);
    }
  }

 private:
  static constexpr double kAllowed = tolerance::kCheck;

  const LinearForms& forms_;
  const Point& known_;
  double value_;
};

}  // namespace biperp::search
