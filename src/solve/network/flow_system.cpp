#include "solve/network/flow_system.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "math/util/stop.hpp"

namespace biperp {
namespace {

/// In all the functions together.
constexpr double kMostFlowTerms = 4e6;

/// A definition may rest on a chain of this many others.
constexpr int kDeepestDefinition = 4;

class FlowSystemBuilder {
 public:
  explicit FlowSystemBuilder(const TransformedProblem& transformed)
      : transformed_(transformed), program_(transformed.program), is_known_(program_.columns.size()) {}

  std::optional<FlowSystem> build() {
    if (!classify()) return std::nullopt;
    for (int column = 0; column < count(program_.columns); ++column) {
      definitions_.push_back({{{column, 1 / transformed_.column_units[column]}}, 0});
    }
    for (int depth = 0; depth < kDeepestDefinition; ++depth) {
      std::erase_if(equations_, [this](const Affine& equation) { return define_by(equation); });
    }
    if (!equations_.empty()) return std::nullopt;

    for (const PairIndex index : system_.pairs) {
      Stop::poll_periodically(index.value());
      const Pair& pair = program_.pairs[index];
      const SparseVector terms = scaled(pair.function.terms, function_unit(transformed_, index));
      if (!can_afford(terms)) return std::nullopt;
      system_.functions.push_back(combine(definitions_, terms, tolerance::kRounding));
      system_.functions.back().constant += function_unit(transformed_, index) * pair.function.constant;
      double& size = system_.sizes.emplace_back();
      for (const auto& [column, value] : terms) size += std::abs(value * definitions_[column].constant);
    }
    const Objective& objective = program_.objectives[kLeader];
    system_.cost =
        combine(definitions_, scaled(objective.linear.terms, objective.sign()), tolerance::kRounding);
    return std::move(system_);
  }

 private:
  bool is_free(int column) const {
    return std::isinf(program_.columns[column].lower) && std::isinf(program_.columns[column].upper);
  }

  bool classify() {
    if (!program_.product_columns.empty() || transformed_.column_units.size() != program_.columns.size() ||
        std::ranges::any_of(program_.columns, &Column::is_integer)) {
      return false;
    }
    for (const Row& row : program_.rows) {
      if (row.lower != row.upper) return false;
      equations_.push_back({row.terms, -row.lower});
    }
    system_.flow_of.assign(program_.columns.size(), -1);
    for (PairIndex index; index < program_.pairs.end_index(); ++index) {
      const Pair& pair = program_.pairs[index];
      if (is_free(pair.column) && !pair.has_leeway()) {
        equations_.push_back(pair.function);
        continue;
      }
      const Column& column = program_.columns[pair.column];
      const std::array<double, 2> range{0, kInfinity};
      if (is_known_[pair.column] || std::array{column.lower, column.upper} != range ||
          transformed_.ranges[pair.column] != range) {
        return false;
      }
      is_known_[pair.column] = true;
      system_.flow_of[pair.column] = count(system_.pairs);
      system_.pairs.push_back(index);
    }
    return !system_.pairs.empty();
  }

  bool can_afford(const SparseVector& terms) {
    for (const Entry& term : terms) spent_ += count(definitions_[term.index].terms);
    return spent_ <= kMostFlowTerms;
  }

  /// An equation defines its only unknown column, or else its only free one. The others are then tariffs.
  bool define_by(const Affine& equation) {
    SparseVector unknown = equation.terms;
    std::erase_if(unknown, [this](const Entry& term) { return is_known_[term.index]; });
    if (count(unknown) > 1) {
      std::erase_if(unknown, [this](const Entry& term) { return !is_free(term.index); });
    }
    if (count(unknown) != 1 || !can_afford(equation.terms)) return false;
    const auto [column, rate] = unknown.front();
    SparseVector others = scaled(equation.terms, -1 / rate);
    std::erase_if(others, [column = column](const Entry& term) { return term.index == column; });
    definitions_[column] = combine(definitions_, others, tolerance::kRounding);
    definitions_[column].constant -= equation.constant / rate;
    for (const Entry& term : equation.terms) is_known_[term.index] = true;
    return true;
  }

  const TransformedProblem& transformed_;
  const Program& program_;
  std::vector<bool> is_known_;  ///< It is a flow, is defined, or is a tariff in some definition.
  std::vector<Affine> equations_;
  std::vector<Affine> definitions_;
  double spent_ = 0;
  FlowSystem system_;
};

}  // namespace

double function_unit(const TransformedProblem& transformed, PairIndex pair) {
  return transformed.weights[pair] / transformed.column_units[transformed.program.pairs[pair].column];
}

std::optional<FlowSystem> flow_system(const TransformedProblem& transformed) {
  return FlowSystemBuilder(transformed).build();
}

}  // namespace biperp
