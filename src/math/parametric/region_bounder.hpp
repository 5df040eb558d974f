// This gives each critical region a lower bound on the objective, which holds for all the solutions in it.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "math/lcp/pivoter.hpp"
#include "math/parametric/critical_region_map.hpp"

namespace biperp::parametric {

/// Stands for one pair's state. The exclusive or of these identifies a pattern (Zobrist, 1970).
std::uint64_t signature(int pair, lcp::State state);

/// Bounds the objective over all the solutions in a cell.
///
/// Let z >= 0 move the drivers (the nonbasic partners) of the slacks that are zero on a face, and let T say
/// how those slacks answer. Another solution needs z'Tz = 0, so (T + T')z = 0, and Tz >= 0. Mostly only z = 0
/// does that.
class RegionBounder {
 public:
  RegionBounder(const ParametricProblem& task, lcp::Pivoter& pivoter, const SolveContext& context)
      : task_(task), pivoter_(pivoter), context_(context) {}

  /// The pivoter must be at the cell's pattern, which has this signature. Only the `near` slacks can be zero
  /// in it.
  void add_regions(int cell, const Polygon& shape, const std::vector<int>& near, std::uint64_t pattern,
                   std::vector<Region>& regions);

  /// Those that are zero at a place.
  std::vector<int> zero_slacks(const ParametricValue& place, const std::vector<int>& candidates) const;

 private:
  /// `definite` holds for any part of the slacks too.
  enum class Face { definite, unique, tied };

  /// The basis numbers the pairs' variables, then their functions, then the rows, then the objective.
  int row_variable(int row) const { return 2 * task_.problem.size() + row; }
  int objective_variable() const { return row_variable(count(task_.row_ranges)); }
  std::array<double, 2> range_of(int variable) const;

  Face judge(const std::vector<int>& zeros, std::uint64_t pattern);
  std::vector<std::vector<double>> answers(const std::vector<int>& zeros);
  double margin_of(int variable, const ParametricValue& far_corner) const;
  double bound_alone(Polygon shape) const;
  void require_no_curvature(const std::vector<int>& zeros, lp::LinearProgram& ties);
  double bound_with_ties(const std::vector<int>& zeros, const Region& region);

  const ParametricProblem& task_;
  lcp::Pivoter& pivoter_;
  const SolveContext& context_;
  std::unordered_map<std::uint64_t, Face> known_faces_;
};

}  // namespace biperp::parametric
