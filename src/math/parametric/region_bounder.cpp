#include "math/parametric/region_bounder.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>

#include "math/util/tolerances.hpp"

namespace biperp::parametric {
namespace {

using Answers = std::vector<std::vector<double>>;

std::vector<int> in_both(const std::vector<int>& first, const std::vector<int>& second) {
  std::vector<int> common;
  std::ranges::set_intersection(first, second, std::back_inserter(common));
  return common;
}

bool is_positive_definite(const Answers& answers) {
  const int size = count(answers);
  Eigen::MatrixXd symmetric(size, size);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) symmetric(i, j) = answers[i][j] + answers[j][i];
  }
  symmetric.diagonal().array() -= tolerance::kDefinite * std::max(1.0, symmetric.cwiseAbs().maxCoeff());
  return symmetric.llt().info() == Eigen::Success;
}

/// For a monotone T, the conditions on z come to T'z <= 0.
bool allows_only_zero(const Answers& answers, const SolveContext& context) {
  if (count(answers) == 1) return false;  // It is not definite, so it is zero.
  lp::LinearProgram cone;
  for (int k = 0; k < count(answers); ++k) cone.add_column(0, 1, -1);
  for (const std::vector<double>& to_driver : answers) cone.add_row(to_sparse(to_driver), -kInfinity, 0);
  lp::Solver solver(std::move(cone), context);
  return solver.solve(lp::ProofLevel::bound, {-tolerance::kCheck}) == lp::LpStatus::cut_off;
}

}  // namespace

// The finaliser of SplitMix64.
std::uint64_t signature(int pair, lcp::State state) {
  std::uint64_t bits = (std::uint64_t{3} * pair + static_cast<int>(state) + 1) * 0x9E3779B97F4A7C15;
  bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9;
  bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EB;
  return bits ^ (bits >> 31U);
}

std::vector<int> RegionBounder::zero_slacks(const ParametricValue& place,
                                            const std::vector<int>& candidates) const {
  std::vector<int> zeros;
  const std::vector<lcp::Slack>& slacks = pivoter_.slacks();
  for (const int index : candidates) {
    if (slacks[index].sign == 0) continue;
    const ParametricValue function = pivoter_.function(slacks[index]);
    const double margin = pivoter_.basis().margin(slacks[index].variable, place);
    if (lcp::dot(function, place) <= margin + tolerance::kResidual * lcp::size_at(function, place)) {
      zeros.push_back(index);
    }
  }
  return zeros;
}

// answers[k][i] is how slack i moves with the driver of slack k, in the weights that make it monotone.
Answers RegionBounder::answers(const std::vector<int>& zeros) {
  Answers all;
  for (const int driven : zeros) {
    const auto [driver, direction] = pivoter_.driver(pivoter_.slacks()[driven]);
    const lp::AlignedVector& column = pivoter_.basis().column(driver);
    const double noise = tolerance::kFeasible * std::max(1.0, largest_magnitude(column));
    std::vector<double>& rates = all.emplace_back();
    for (const int index : zeros) {
      const lcp::Slack& slack = pivoter_.slacks()[index];
      const double rate = direction * slack.sign * column[pivoter_.basis().position(slack.variable)];
      const double weight =
          std::sqrt(task_.weights[slack.pair] / task_.weights[pivoter_.slacks()[driven].pair]);
      rates.push_back(std::abs(rate) > noise ? weight * rate : 0);
    }
  }
  return all;
}

// A face that has one solution has it whichever cell it is seen from.
RegionBounder::Face RegionBounder::judge(const std::vector<int>& zeros, std::uint64_t pattern) {
  if (zeros.empty()) return Face::definite;
  for (const int index : zeros) {
    const lcp::Slack& slack = pivoter_.slacks()[index];
    const lcp::State state = pivoter_.pattern()[slack.pair];
    // In place of its state, the pair is marked by the bound at which it stands.
    pattern ^= signature(slack.pair, state) ^
               signature(~slack.pair, state == lcp::State::between ? slack.next : state);
  }
  if (const auto known = known_faces_.find(pattern); known != known_faces_.end()) return known->second;
  const Answers rates = answers(zeros);
  if (is_positive_definite(rates)) return known_faces_[pattern] = Face::definite;
  return allows_only_zero(rates, context_) ? known_faces_[pattern] = Face::unique : Face::tied;
}

double RegionBounder::margin_of(int variable, const ParametricValue& far_corner) const {
  const lcp::ParametricBasis& basis = pivoter_.basis();
  const double share = variable == objective_variable() ? tolerance::kFeasible : tolerance::kResidual;
  return basis.margin(variable, far_corner) + share * lcp::size_at(basis.value(variable), far_corner);
}

double RegionBounder::bound_alone(Polygon shape) const {
  const lcp::ParametricBasis& basis = pivoter_.basis();
  const ParametricValue far_corner = shape.far_corner();
  const ParametricValue objective =
      lcp::add_multiple({-margin_of(objective_variable(), far_corner)}, 1, basis.value(objective_variable()));
  if (shape.least(objective) >= task_.cutoff) return kInfinity;
  for (int row = 0; row < count(task_.row_ranges); ++row) {
    const ParametricValue& value = basis.value(row_variable(row));
    const double margin = margin_of(row_variable(row), far_corner);
    const auto [lower, upper] = task_.row_ranges[row];
    if (std::isfinite(lower)) shape.clip(lcp::add_multiple({margin - lower}, 1, value));
    if (std::isfinite(upper)) shape.clip(lcp::add_multiple({margin + upper}, -1, value));
  }
  return shape.least(objective);
}

std::array<double, 2> RegionBounder::range_of(int variable) const {
  const int pairs = task_.problem.size();
  if (variable < pairs) return {task_.problem.lower[variable], task_.problem.upper[variable]};
  if (variable >= row_variable(0)) return task_.row_ranges[variable - row_variable(0)];
  const double sign = pivoter_.slacks()[std::size_t{2} * (variable - pairs)].sign;
  return {sign > 0 ? 0 : -kInfinity, sign < 0 ? 0 : kInfinity};
}

// (T + T')z = 0,  where z follows the two parameters' columns.
void RegionBounder::require_no_curvature(const std::vector<int>& zeros, lp::LinearProgram& ties) {
  const Answers rates = answers(zeros);
  const auto root_of_weight = [&](int k) {
    return std::sqrt(task_.weights[pivoter_.slacks()[zeros[k]].pair]);
  };
  for (int i = 0; i < count(zeros); ++i) {
    SparseVector symmetric;
    for (int k = 0; k < count(zeros); ++k) {
      const double sum = rates[k][i] + rates[i][k];
      const bool cancels = std::abs(sum) <= tolerance::kFeasible * std::abs(rates[k][i]);
      if (!cancels) symmetric.push_back({2 + k, sum * root_of_weight(k) / root_of_weight(i)});
    }
    ties.add_row(std::move(symmetric), 0, 0);
  }
}

// An LP in z and the parameters. It leaves out the slacks that z does not move.
double RegionBounder::bound_with_ties(const std::vector<int>& zeros, const Region& region) {
  lcp::ParametricBasis& basis = pivoter_.basis();
  const int objective = objective_variable();
  lp::LinearProgram ties;
  for (int k = 0; k < 2; ++k) {
    ties.add_column(region.box[k][0], region.box[k][1], basis.value(objective)[1 + k]);
  }
  std::map<int, SparseVector> moves;  // By variable.
  for (int row = 0; row < count(task_.row_ranges); ++row) moves[row_variable(row)];
  for (const int index : zeros) {
    const int pair = pivoter_.slacks()[index].pair;
    const auto [driver, direction] = pivoter_.driver(pivoter_.slacks()[index]);
    const double range = driver == pair ? task_.problem.upper[pair] - task_.problem.lower[pair] : kInfinity;
    const int z = ties.add_column(0, range);
    for (const auto& [variable, rate] : basis.certified_column(driver)) {
      if (variable == objective) {
        ties.cost[z] = direction * rate;
      } else {
        moves[variable].push_back({z, direction * rate});
      }
    }
  }

  const ParametricValue far_corner{1, std::max(-region.box[0][0], region.box[0][1]),
                                   std::max(-region.box[1][0], region.box[1][1])};
  for (const auto& [variable, moved] : moves) {
    const auto [lower, upper] = range_of(variable);
    const ParametricValue& value = basis.value(variable);
    const double margin = margin_of(variable, far_corner);
    SparseVector terms = to_sparse(std::span(value).subspan(1, 2));
    append(terms, moved);
    ties.add_row(std::move(terms), lower - value[0] - margin, upper - value[0] + margin);
  }
  require_no_curvature(zeros, ties);
  lp::Solver solver(std::move(ties), context_);
  solver.solve(lp::ProofLevel::bound);
  return solver.bound() + basis.value(objective)[0] - margin_of(objective, far_corner);
}

void RegionBounder::add_regions(int cell, const Polygon& shape, const std::vector<int>& near,
                                std::uint64_t pattern, std::vector<Region>& regions) {
  Region region{bound_alone(shape), cell, {}, {}};
  region.box = {
      {{shape.least({0, 1}), -shape.least({0, -1})}, {shape.least({0, 0, 1}), -shape.least({0, 0, -1})}}};
  if (region.bound < task_.cutoff) regions.push_back(region);

  std::vector<std::vector<int>> faces;
  for (const Polygon::Corner& corner : shape.corners()) faces.push_back(zero_slacks(corner.place, near));
  const int corners = count(faces);
  std::vector<int> everywhere = faces.front();
  for (int corner = 0; corner < corners; ++corner) {
    const std::vector<int> edge = in_both(faces[corner], faces[(corner + 1) % corners]);
    everywhere = in_both(everywhere, edge);
    faces.push_back(edge);
  }
  faces.push_back(everywhere);

  // The corners come first. A face is settled by one with all its slacks that is definite, or has its region.
  std::vector<const std::vector<int>*> settled;
  for (const std::vector<int>& zeros : faces) {
    const auto holds_all = [&zeros](const std::vector<int>* other) {
      return std::ranges::includes(*other, zeros);
    };
    if (std::ranges::any_of(settled, holds_all)) continue;
    const Face face = judge(zeros, pattern);
    if (face != Face::unique) settled.push_back(&zeros);
    if (face != Face::tied) continue;
    region.bound = bound_with_ties(zeros, region);
    region.open_pairs.clear();
    for (const int index : zeros) region.open_pairs.push_back(pivoter_.slacks()[index].pair);
    if (region.bound < task_.cutoff) regions.push_back(region);
  }
}

}  // namespace biperp::parametric
