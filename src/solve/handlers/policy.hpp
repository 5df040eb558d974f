// This turns one response of the follower into an affine policy, which gives a response to nearby choices
// too.
//
// Fix the integers and the side of each pair, and the follower's problem is an LP. An optimal basis at x
// gives an affine policy y(x), which is feasible on a closed polyhedron around x. Wherever the leader goes
// in that polyhedron, the follower does at least as well as the policy. Hence the clause
//
//     some constraint on y(x) is strictly violated,   or   e'y <= e'y(x).
//
// If the piece has an improving ray, the follower is unbounded throughout, and the last literal is dropped.
//
// The leader may set prices in e. The last literal is then linear in product columns (follower_cost.hpp), and
// beside a ray it is that the ray does not improve at x.
//
// An integer need not stay fixed. Where one row ties it to a binary parameter, the policy lets it give way
// when that parameter flips. That widens the polyhedron; in an interdiction game to everything, so that the
// clause is a linear cut (that of Fischetti, Ljubić, Monaci and Sinnl, 2019).
#pragma once

#include <optional>
#include <vector>

#include "math/lp/solver.hpp"
#include "model/subproblem.hpp"
#include "search/problem.hpp"
#include "solve/handlers/follower_cost.hpp"

namespace biperp {

/// A convex piece of a follower's problem.
class FollowerPiece {
 public:
  /// `follower` is the subproblem's problem, and `response` a point of it.
  FollowerPiece(const Subproblem& subproblem, const FollowerCost& cost, const search::Problem& follower,
                const search::LinearForms& forms, const search::Point& response, const SolveContext& context);

  /// The clause of the policy that is optimal at `values`, which are by the subproblem's columns. It is in
  /// the whole program's `forms`. Unless the piece is unbounded, its last literal bounds the follower's cost.
  /// Returns nothing if the piece is empty there, or the LP fails.
  std::optional<search::Clause> policy_clause(const std::vector<double>& values, bool is_precise,
                                              search::LinearForms& forms) const;

 private:
  /// The bounds of the nonbasic variables whose reduced costs count as zero.
  enum class TiedBounds { kept, zeroed };

  /// Each of the subproblem's columns, as a function of its parameters.
  using AffinePolicy = std::vector<Affine>;

  const Column& column_at(int index) const { return subproblem_.program.columns[index]; }
  lp::LinearProgram at(const std::vector<double>& values) const;
  std::vector<double> improving_ray(const std::vector<double>& values) const;
  AffinePolicy integer_policy(const std::vector<double>& values) const;
  bool complete(AffinePolicy& policy, const lp::Solver& solver, const std::vector<double>& values,
                TiedBounds tied_bounds) const;
  double saving_from_ties(const AffinePolicy& policy, const lp::Solver& solver,
                          const std::vector<double>& values) const;
  bool may_be_positive(const Affine& function, double size) const;
  std::optional<search::Clause> ways_to_break(const AffinePolicy& policy, search::LinearForms& forms) const;
  search::Literal nonnegative(Affine function, bool is_strict, search::LinearForms& forms) const;

  const Subproblem& subproblem_;
  const FollowerCost& cost_;
  const SolveContext& context_;
  lp::LinearProgram piece_;  ///< The follower's relaxation, with one side of each pair imposed.
  SparseVector integers_;    ///< Their values in the response.
};

}  // namespace biperp
