// Any choice of the leader can be evaluated by two LPs: the follower's, and the best for the leader over that
// one's optimal faces. The result lies on a piece, within which the choice can then be improved, and so on in
// turn. All of this only proposes regions: the search confirms whatever it finds in them.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solve/lp_followers/face_lp.hpp"
#include "solve/lp_followers/response_solver.hpp"

namespace biperp {

class Evaluator {
 public:
  using Region = std::vector<search::Literal>;

  /// What the context refers to must outlive it.
  Evaluator(const PluginContext& plugin_context, LinearFollower follower);

  /// A piece that holds a response to the choice, which is by the search's columns. It takes only the first
  /// LP.
  std::optional<Region> any_piece(const std::vector<double>& choice, bool fixes_choice);

  /// The piece of the response that is best for the leader. It takes both LPs.
  std::optional<Region> best_response(const std::vector<double>& choice);

  /// The best piece that this many turns reach from the choice, unless it is known not to be below `to_beat`.
  std::optional<Region> best_piece(const std::vector<double>& choice, int turns, double to_beat);

  std::int64_t pivots() const { return response_.lp().pivots() + (faces_ ? faces_->lp().pivots() : 0); }

 private:
  std::optional<FollowerOptimum> respond(const std::vector<double>& choice);
  Region fixings(bool of_integers_only) const;
  Region piece_of(const FollowerOptimum& optimum) const;
  Region piece_of(const std::vector<double>& values) const;
  Region best_piece_for(const FollowerOptimum& optimum);
  lp::LpStatus solve_over(const Region& region);

  PluginContext plugin_context_;
  LinearFollower follower_;
  bool moves_costs_;
  ResponseSolver response_;
  std::optional<FaceLp> faces_;
  std::vector<double> parameters_;
};

}  // namespace biperp
