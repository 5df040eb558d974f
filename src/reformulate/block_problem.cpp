#include "reformulate/block_problem.hpp"

#include <cmath>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "math/util/multiples.hpp"

namespace biperp {
namespace {

/// Takes KKT pairs back to their LP or QP. With the weights w, the pair of the multiplier λ_i has the
/// function F_i, the row is  w_i F_i >= 0,  and the pair of y_j has  w_j F_j = ∂f/∂y_j - Σ λ_i w_i ∂F_i/∂y_j.
class KktReader {
 public:
  KktReader(const Program& program, const IndexedVector<PairIndex, double>& weights)
      : program_(program), weights_(weights) {}

  BlockProblem read(const std::vector<int>& columns, const KktPairs& kkt) {
    Subproblem& subproblem = result_.subproblem;
    subproblem.own_columns = count(columns);
    for (const int column : columns) subproblem.program.columns[place_of(column)].level = kFollower;
    for (const PairIndex pair : kkt.constraints) result_.multipliers.push_back(program_.pairs[pair].column);
    multipliers_.insert(result_.multipliers.begin(), result_.multipliers.end());
    for (const PairIndex pair : kkt.constraints) add_row(pair);

    Objective objective;
    for (int column = 0; column < count(columns); ++column) {
      const Affine derivative = weighted_function(kkt.stationarity[column]);
      if (derivative.constant != 0) objective.linear.terms.push_back({column, derivative.constant});
      for (const auto& [other, value] : derivative.terms) {
        objective.products.push_back({column, other, subproblem.is_parameter(other) ? value : value / 2});
      }
    }
    compress(objective.products);
    subproblem.program.objectives.push_back(std::move(objective));
    return std::move(result_);
  }

 private:
  int add_column(Column column, int origin) {
    column.level = kLeader;
    result_.subproblem.origin.push_back(origin);
    return result_.subproblem.program.add(std::move(column));
  }

  int place_of(int column) {
    const auto [place, is_new] = places_.try_emplace(column);
    if (is_new) place->second = add_column(program_.columns[column], column);
    return place->second;
  }

  /// In the subproblem's columns, and without the multipliers.
  Affine weighted_function(PairIndex index) {
    const Pair& pair = program_.pairs[index];
    const double weight = weights_[index];
    Affine function{{}, weight * pair.function.constant};
    for (const auto& [column, value] : pair.function.terms) {
      if (!multipliers_.contains(column)) function.terms.push_back({place_of(column), weight * value});
    }
    if (pair.has_leeway()) {
      const Column tariff{"", kLeader, pair.least_added, pair.most_added};
      function.terms.push_back({add_column(tariff, Subproblem::kNoColumn), weight});
    }
    compress(function.terms);
    return function;
  }

  void add_row(PairIndex index) {
    const Pair& pair = program_.pairs[index];
    Affine slack = weighted_function(index);
    const bool is_equation = std::isinf(program_.columns[pair.column].lower);
    result_.subproblem.program.rows.push_back({pair.name, kFollower, std::move(slack.terms), -slack.constant,
                                               is_equation ? -slack.constant : kInfinity});
  }

  const Program& program_;
  const IndexedVector<PairIndex, double>& weights_;
  std::unordered_map<int, int> places_;
  std::unordered_set<int> multipliers_;
  BlockProblem result_;
};

}  // namespace

std::vector<SparseVector> BlockProblem::directions() const {
  const Program& program = subproblem.program;
  std::vector<SparseVector> all;
  const auto add = [&](const SparseVector& terms) {
    if (SparseVector own = subproblem.parametric(terms); !own.empty()) all.push_back(std::move(own));
  };
  for (const Row& row : program.rows) add(row.terms);
  for (const Pair& pair : program.pairs) {
    add(pair.function.terms);
    add({{pair.column, 1}});
  }
  const std::vector<Affine> derivatives = gradient(program.objectives[kFollower], count(program.columns));
  for (int column = 0; column < subproblem.own_columns; ++column) add(derivatives[column].terms);

  std::vector<const SparseVector*> addresses;
  addresses.reserve(all.size());
  for (const SparseVector& direction : all) addresses.push_back(&direction);
  const std::vector<Entry> multiples = find_multiples(addresses);
  std::vector<SparseVector> distinct;
  for (int index = 0; index < count(all); ++index) {
    if (multiples[index].index < 0) distinct.push_back(std::move(all[index]));
  }
  return distinct;
}

BlockProblem BlockExtractor::operator()(const FollowerBlock& block) {
  if (!block.kkt) return {extractor_(block.part)};
  return KktReader(program_, weights_).read(block.part.columns, *block.kkt);
}

}  // namespace biperp
