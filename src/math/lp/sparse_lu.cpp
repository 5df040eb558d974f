#include "math/lp/sparse_lu.hpp"

#include <algorithm>
#include <functional>
#include <queue>

#include "math/util/stop.hpp"

namespace biperp::lp {
namespace {

/// A pivot is at least this share of the largest entry in its column.
constexpr double kLeastPivotShare = 0.1;

}  // namespace

/// Takes a row with one entry if there is one, and otherwise the shortest column and its shortest safe row.
class SparseLu::Elimination {
 public:
  Elimination(int rows, const std::vector<const SparseVector*>& columns)
      : rows_(rows), rows_with_(columns.size()), lengths_(columns.size()), places_(columns.size(), -1) {
    for (int column = 0; column < count(columns); ++column) {
      for (const auto& [row, value] : *columns[column]) add_entry(row, column, value);
      shortest_.emplace(lengths_[column], column);
    }
    for (int row = 0; row < rows; ++row) {
      if (count(rows_[row]) == 1) singletons_.push_back(row);
    }
  }

  void run(SparseLu& lu) {
    while (!shortest_.empty()) {
      const auto [row, column] = next_pivot();
      if (row < 0) continue;
      lu.column_at_[row] = column;
      const Step& step = lu.steps_.emplace_back(eliminate(row, column));
      lu.operations_ += (1.0 + count(step.multiples)) * (1 + count(step.rest));
      lu.entries_ += 1 + count(step.multiples) + count(step.rest);
      if (!step.multiples.empty()) Stop::poll();
    }
  }

 private:
  void add_entry(int row, int column, const DoubleDouble& value) {
    rows_[row].push_back({column, value});
    rows_with_[column].push_back(row);
    ++lengths_[column];
  }

  std::vector<Element>::iterator find(int row, int column) {
    return std::ranges::find(rows_[row], column, &Element::index);
  }

  /// The row is -1 if the next candidate was out of date.
  std::pair<int, int> next_pivot() {
    if (!singletons_.empty()) {
      const int row = singletons_.back();
      singletons_.pop_back();
      return count(rows_[row]) == 1 ? std::pair(row, rows_[row].front().index) : std::pair(-1, -1);
    }
    const auto [length, column] = shortest_.top();
    shortest_.pop();
    if (length != lengths_[column]) return {-1, -1};
    SparseVector sizes;
    for (const int row : rows_with_[column]) {
      const auto entry = find(row, column);
      if (entry != rows_[row].end()) sizes.push_back({row, entry->value.magnitude()});
    }
    const double least = kLeastPivotShare * largest_magnitude(sizes);
    int best = -1;
    for (const auto& [row, size] : sizes) {
      if (size >= least && (best < 0 || rows_[row].size() < rows_[best].size())) best = row;
    }
    return {best, column};
  }

  Step eliminate(int row, int column) {
    const auto pivot = find(row, column);
    Step step{row, pivot->value, {}, {}};
    rows_[row].erase(pivot);
    step.rest = std::exchange(rows_[row], {});
    for (const int other : std::exchange(rows_with_[column], {})) {
      const auto entry = find(other, column);
      if (entry == rows_[other].end()) continue;
      step.multiples.push_back({other, entry->value / step.pivot});
      *entry = rows_[other].back();
      rows_[other].pop_back();
      if (!step.rest.empty()) subtract(other, step.multiples.back().value, step.rest);
      if (count(rows_[other]) == 1) singletons_.push_back(other);
    }
    lengths_[column] = -1;
    for (const Element& entry : step.rest) shortest_.emplace(--lengths_[entry.index], entry.index);
    return step;
  }

  void subtract(int row, const DoubleDouble& factor, const std::vector<Element>& source) {
    std::vector<Element>& target = rows_[row];
    for (int place = 0; place < count(target); ++place) places_[target[place].index] = place;
    for (const auto& [column, value] : source) {
      if (places_[column] < 0) {
        add_entry(row, column, -factor * value);
        continue;
      }
      PreciseSum sum(target[places_[column]].value);
      sum.add(-factor * value);
      target[places_[column]].value = sum.value();
      if (sum.value().is_zero()) --lengths_[column];
    }
    for (const Element& entry : target) places_[entry.index] = -1;
    std::erase_if(target, [](const Element& entry) { return entry.value.is_zero(); });
  }

  using Candidate = std::pair<int, int>;  // A length, and the column that had it.

  std::vector<std::vector<Element>> rows_;
  std::vector<std::vector<int>> rows_with_;  ///< By column. Some may have lost their entry since.
  std::vector<int> lengths_;
  std::vector<int> places_;  ///< All -1 between calls.
  std::vector<int> singletons_;
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> shortest_;
};

SparseLu::SparseLu(int rows, const std::vector<const SparseVector*>& columns) : column_at_(rows, -1) {
  Elimination(rows, columns).run(*this);
  std::vector<int> positions(columns.size(), -1);
  for (int row = 0; row < rows; ++row) {
    if (column_at_[row] >= 0) {
      positions[column_at_[row]] = row;
    } else {
      steps_.push_back({row, -1, {}, {}});
    }
  }
  for (Step& step : steps_) {
    for (Element& entry : step.rest) entry.index = positions[entry.index];
    std::erase_if(step.rest, [](const Element& entry) { return entry.index < 0; });
  }
}

PreciseVector SparseLu::solve(const SparseVector& right) const {
  std::vector<PreciseSum> sums(column_at_.size());
  for (const auto& [row, value] : right) sums[row].add(value);
  return solve(std::move(sums));
}

PreciseVector SparseLu::solve(std::vector<PreciseSum> right) const {
  for (const Step& step : steps_) {
    const DoubleDouble value = right[step.row].value();
    if (value.is_zero()) {
      right[step.row] = {};
      continue;
    }
    for (const auto& [row, factor] : step.multiples) right[row].add(-factor * value);
  }
  PreciseVector solution(right.size());
  for (int index = count(steps_) - 1; index >= 0; --index) {
    const Step& step = steps_[index];
    PreciseSum& sum = right[step.row];
    for (const auto& [position, value] : step.rest) {
      if (!solution[position].is_zero()) sum.add(-value * solution[position]);
    }
    if (!sum.value().is_zero()) solution[step.row] = sum.value() / step.pivot;
  }
  for (const Step& update : updates_) {
    if (solution[update.row].is_zero()) continue;
    const DoubleDouble step = solution[update.row] = solution[update.row] / update.pivot;
    for (const auto& [position, value] : update.rest) {
      PreciseSum sum(solution[position]);
      sum.add(-value * step);
      solution[position] = sum.value();
    }
  }
  return solution;
}

PreciseVector SparseLu::solve_transposed(PreciseVector right) const {
  const auto less_products = [](PreciseSum sum, const std::vector<Element>& terms, const PreciseVector& at) {
    for (const auto& [index, value] : terms) {
      if (!at[index].is_zero()) sum.add(-value * at[index]);
    }
    return sum.value();
  };
  for (int index = count(updates_) - 1; index >= 0; --index) {
    const Step& update = updates_[index];
    right[update.row] = less_products(right[update.row], update.rest, right) / update.pivot;
  }
  std::vector<PreciseSum> sums(right.begin(), right.end());
  PreciseVector solution(right.size());
  for (const Step& step : steps_) {
    if (sums[step.row].value().is_zero()) continue;
    const DoubleDouble weight = solution[step.row] = sums[step.row].value() / step.pivot;
    for (const auto& [position, value] : step.rest) sums[position].add(-value * weight);
  }
  for (int index = count(steps_) - 1; index >= 0; --index) {
    const Step& step = steps_[index];
    solution[step.row] = less_products(solution[step.row], step.multiples, solution);
  }
  return solution;
}

void SparseLu::replace(int position, const PreciseVector& solved) {
  Step& update = updates_.emplace_back(Step{position, solved[position], {}, {}});
  for (int index = 0; index < count(solved); ++index) {
    if (index != position && !solved[index].is_zero()) update.rest.push_back({index, solved[index]});
  }
  entries_ += 1 + count(update.rest);
}

}  // namespace biperp::lp
