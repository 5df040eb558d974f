// This finds the least that a piece of a traced response can cost the leader, by LPs over the piece's faces.
#pragma once

#include <optional>
#include <vector>

#include "solve/lp_followers/face_lp.hpp"
#include "solve/lp_followers/piecewise.hpp"
#include "solve/lp_followers/response_trace.hpp"

namespace biperp {

class PieceBounder {
 public:
  /// Its LP has these variables of the relaxation, without the costs of the columns that are shared with
  /// others.
  PieceBounder(const PluginContext& plugin_context, const std::vector<int>& variables,
               const SparseVector& direction, const std::vector<bool>& is_shared);

  /// Appends segments that are nowhere above the piece's cost. Returns false if there are none.
  bool add_segments(const ResponsePiece& piece, Piecewise& cost);

  /// Takes the piece's bound and its values, if that is lower. Returns false if it has no bound.
  bool improve(const ResponsePiece& piece, double& bound, std::vector<double>& values);

 private:
  struct Tangent {
    double at;
    double value;
    double slope;

    double value_at(double theta) const { return value + slope * (theta - at); }
  };

  lp::LpStatus solve(std::array<double, 2> range, double cutoff);
  std::optional<Tangent> tangent_at(double theta);
  void add_between(const Tangent& left, const Tangent& right, int halvings, Piecewise& cost);

  FaceLp faces_;
  int theta_;
};

}  // namespace biperp
