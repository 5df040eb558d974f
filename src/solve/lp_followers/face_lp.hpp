// This is the leader's LP over a follower's optimal faces: a part of the search's relaxation, under literals
// that change from one solve to the next. Each solve starts from the last basis.
#pragma once

#include <unordered_map>
#include <vector>

#include "math/lp/solver.hpp"
#include "search/literal.hpp"

namespace biperp {

class FaceLp {
 public:
  /// Takes these of the relaxation's variables, which must ascend and include each of their rows' columns.
  FaceLp(const lp::LinearProgram& relaxation, const std::vector<int>& variables, const SolveContext& context);
  /// Takes all of them.
  FaceLp(const lp::LinearProgram& relaxation, const SolveContext& context);

  /// Its own number for one of the relaxation's variables, or -1.
  int variable_of(int original) const;

  /// The terms are in the relaxation's columns. Returns the new variable, which has no bounds yet.
  int add_row(SparseVector terms);

  /// Takes these literals in place of the last ones. Those on other variables are left out.
  void keep_to(const std::vector<search::Literal>& literals);

  /// The literals come from another LP's solution, and hold only up to its rounding error. So an
  /// infeasibility that only higher precision can see is reported as a failure.
  lp::LpStatus solve(double cutoff = kInfinity);

  lp::Solver& lp() { return lp_; }
  const lp::Solver& lp() const { return lp_; }

 private:
  struct Bounds {
    int variable;
    double lower;
    double upper;
  };

  bool is_whole_ = false;
  std::unordered_map<int, int> places_;
  lp::Solver lp_;
  std::vector<Bounds> replaced_;
  bool is_contradictory_ = false;
};

}  // namespace biperp
