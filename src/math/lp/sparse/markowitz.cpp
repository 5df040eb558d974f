#include "math/lp/sparse/markowitz.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "math/util/stop.hpp"

namespace biperp::lp {
namespace {

/// A pivot is at least this share of its column's largest entry.
constexpr double kPivotShare = 0.1;

/// The search for a pivot ends after this many rows and columns (Zlatev, 1980).
constexpr int kSearchedLines = 4;

/// Rows or columns, in doubly linked lists by their number of entries.
class CountBuckets {
 public:
  CountBuckets(int items, int most) : first_(most + 1, -1), links_(items) {}

  int first(int entries) const { return first_[entries]; }
  int next(int item) const { return links_[item].next; }

  void insert(int item, int entries) {
    links_[item] = {-1 - entries, first_[entries]};
    if (first_[entries] >= 0) links_[first_[entries]].previous = item;
    first_[entries] = item;
  }

  void remove(int item) {
    const auto [previous, next] = links_[item];
    (previous >= 0 ? links_[previous].next : first_[-1 - previous]) = next;
    if (next >= 0) links_[next].previous = previous;
  }

 private:
  struct Link {
    int previous;  ///< For the first of a list, -1 less that list's number.
    int next;
  };
  std::vector<int> first_;
  std::vector<Link> links_;
};

struct LuPivot {
  int row;
  int column;
};

void end_step(int row, int column, double pivot, LuFactors& factors) {
  factors.step_of_row[row] = count(factors.row_at);
  factors.row_at.push_back(row);
  factors.column_at.push_back(column);
  factors.pivots.push_back(pivot);
  factors.lower_columns.close();
  factors.upper_rows.close();
}

/// What the singletons leave. Its rows and columns have numbers of their own.
class Nucleus {
 public:
  Nucleus(std::vector<SparseVector> columns, std::vector<int> row_names, std::vector<int> column_names,
          double smallest_pivot)
      : size_(count(columns)),
        smallest_pivot_(smallest_pivot),
        columns_(std::move(columns)),
        rows_(size_),
        row_names_(std::move(row_names)),
        column_names_(std::move(column_names)),
        row_buckets_(size_, size_),
        column_buckets_(size_, size_),
        places_(size_, -1) {
    for (int column = 0; column < size_; ++column) {
      for (const Entry& entry : columns_[column]) rows_[entry.index].push_back(column);
      column_buckets_.insert(column, count(columns_[column]));
    }
    for (int row = 0; row < size_; ++row) row_buckets_.insert(row, count(rows_[row]));
  }

  void eliminate_into(LuFactors& factors) {
    for (int step = 0; step < size_; ++step) {
      Stop::poll_periodically(step);
      const std::optional<LuPivot> pivot = find_pivot();
      if (!pivot) return;
      eliminate(*pivot, factors);
    }
  }

 private:
  struct Search {
    std::optional<LuPivot> best;
    double fill = kInfinity;
    int lines = 0;
  };

  /// Considers the column's entry in one row, or all of its entries if that is -1.
  void consider(int column, int only_row, Search& search) const {
    const SparseVector& entries = columns_[column];
    const double least = std::max(smallest_pivot_, kPivotShare * largest_magnitude(entries));
    for (const auto& [row, value] : entries) {
      if ((only_row >= 0 && row != only_row) || std::abs(value) < least) continue;
      const double fill = (count(entries) - 1.0) * (count(rows_[row]) - 1.0);
      if (fill < search.fill) search = {LuPivot{row, column}, fill, search.lines};
    }
  }

  std::optional<LuPivot> find_pivot() const {
    Search search;
    for (int entries = 1; entries <= size_; ++entries) {
      const auto is_over = [&] {
        return search.best && (++search.lines >= kSearchedLines || search.fill <= (entries - 1.0) * entries);
      };
      for (int column = column_buckets_.first(entries); column >= 0; column = column_buckets_.next(column)) {
        consider(column, -1, search);
        if (is_over()) return search.best;
      }
      for (int row = row_buckets_.first(entries); row >= 0; row = row_buckets_.next(row)) {
        for (const int column : rows_[row]) consider(column, row, search);
        if (is_over()) return search.best;
      }
      if (search.fill <= static_cast<double>(entries) * entries) break;
    }
    return search.best;
  }

  static double take_entry(SparseVector& column, int row) {
    const auto place = std::ranges::find(column, row, &Entry::index);
    const double value = place->value;
    *place = column.back();
    column.pop_back();
    return value;
  }

  void leave_row(int row, int column) {
    *std::ranges::find(rows_[row], column) = rows_[row].back();
    rows_[row].pop_back();
  }

  /// column -= factor * multiples. An entry that cancels to rounding error is dropped.
  void subtract(int column, double factor, const SparseVector& multiples) {
    SparseVector& entries = columns_[column];
    for (int place = 0; place < count(entries); ++place) places_[entries[place].index] = place;
    for (const auto& [row, multiple] : multiples) {
      const double term = factor * multiple;
      if (places_[row] < 0) {
        entries.push_back({row, -term});
        rows_[row].push_back(column);
        continue;
      }
      double& value = entries[places_[row]].value;
      value -= term;
      if (std::abs(value) > tolerance::kRounding * std::abs(term)) continue;
      value = 0;
      leave_row(row, column);
    }
    for (const Entry& entry : entries) places_[entry.index] = -1;
    std::erase_if(entries, [](const Entry& entry) { return entry.value == 0; });
  }

  void eliminate(const LuPivot& pivot, LuFactors& factors) {
    SparseVector& multiples = columns_[pivot.column];
    column_buckets_.remove(pivot.column);
    for (const Entry& entry : multiples) {
      row_buckets_.remove(entry.index);
      leave_row(entry.index, pivot.column);
    }
    const double value = take_entry(multiples, pivot.row);
    for (auto& [row, multiple] : multiples) factors.lower_columns.add(row_names_[row], multiple /= value);
    for (const int column : rows_[pivot.row]) {
      column_buckets_.remove(column);
      const double entry = take_entry(columns_[column], pivot.row);
      factors.upper_rows.add(column_names_[column], entry);
      if (!multiples.empty()) subtract(column, entry, multiples);
      column_buckets_.insert(column, count(columns_[column]));
      factors.work += count(multiples) + 2 * count(columns_[column]);
    }
    for (const Entry& entry : multiples) row_buckets_.insert(entry.index, count(rows_[entry.index]));
    end_step(row_names_[pivot.row], column_names_[pivot.column], value, factors);
  }

  int size_;
  double smallest_pivot_;
  std::vector<SparseVector> columns_;
  std::vector<std::vector<int>> rows_;
  std::vector<int> row_names_;
  std::vector<int> column_names_;
  CountBuckets row_buckets_;
  CountBuckets column_buckets_;
  std::vector<int> places_;  ///< By row: its place in the column in hand, and otherwise -1.
};

std::vector<LuFactors::Element> flattened(const PackedVectors& columns) {
  std::vector<LuFactors::Element> elements;
  elements.reserve(columns.entries());
  for (int column = 0; column < columns.size(); ++column) {
    for (const auto& [row, value] : columns[column]) elements.push_back({row, column, value});
  }
  return elements;
}

std::vector<int> lines_with_one(const std::vector<int>& entries) {
  std::vector<int> lines;
  for (int line = 0; line < count(entries); ++line) {
    if (entries[line] == 1) lines.push_back(line);
  }
  return lines;
}

class Factorization {
 public:
  Factorization(const PackedVectors& columns, double smallest_pivot)
      : size_(columns.size()),
        smallest_pivot_(smallest_pivot),
        columns_(columns),
        rows_(columns.transposed(size_)) {
    factors_.step_of_row.assign(size_, -1);
    factors_.lower_columns.reserve(size_, columns.entries());
    factors_.upper_rows.reserve(size_, columns.entries());
    factors_.work = 10.0 * (size_ + columns.entries());
    for (int line = 0; line < size_; ++line) {
      in_column_.push_back(count(columns_[line]));
      in_row_.push_back(count(rows_[line]));
    }
  }

  LuFactors run() {
    take_singletons(true);
    take_singletons(false);
    if (count(factors_.row_at) < size_) nucleus().eliminate_into(factors_);
    finish();
    return std::move(factors_);
  }

 private:
  static constexpr int kEliminated = -1;

  /// A column with one entry gives a row of U, and a row with one entry gives a column of L.
  void take_singletons(bool of_columns) {
    const PackedVectors& lines = of_columns ? columns_ : rows_;
    const PackedVectors& across = of_columns ? rows_ : columns_;
    std::vector<int>& in_line = of_columns ? in_column_ : in_row_;
    std::vector<int>& in_across = of_columns ? in_row_ : in_column_;
    PackedVectors& factor = of_columns ? factors_.upper_rows : factors_.lower_columns;
    std::vector<int> waiting = lines_with_one(in_line);
    for (int next = 0; next < count(waiting); ++next) {
      const int line = waiting[next];
      if (in_line[line] != 1) continue;
      const auto [other, pivot] = *std::ranges::find_if(
          lines[line], [&in_across](const Entry& entry) { return in_across[entry.index] != kEliminated; });
      if (std::abs(pivot) < smallest_pivot_) continue;
      in_line[line] = in_across[other] = kEliminated;
      for (const auto& [index, value] : across[other]) {
        if (in_line[index] == kEliminated) continue;
        factor.add(index, of_columns ? value : value / pivot);
        if (--in_line[index] == 1) waiting.push_back(index);
      }
      end_step(of_columns ? other : line, of_columns ? line : other, pivot, factors_);
    }
  }

  Nucleus nucleus() const {
    std::vector<int> places(size_, -1);
    std::vector<int> row_names;
    for (int row = 0; row < size_; ++row) {
      if (in_row_[row] == kEliminated) continue;
      places[row] = count(row_names);
      row_names.push_back(row);
    }
    std::vector<SparseVector> columns;
    std::vector<int> column_names;
    for (int column = 0; column < size_; ++column) {
      if (in_column_[column] == kEliminated) continue;
      column_names.push_back(column);
      SparseVector& entries = columns.emplace_back();
      entries.reserve(2 * columns_[column].size());
      for (const auto& [row, value] : columns_[column]) {
        if (places[row] >= 0) entries.push_back({places[row], value});
      }
    }
    return {std::move(columns), std::move(row_names), std::move(column_names), smallest_pivot_};
  }

  void finish() {
    factors_.rank = count(factors_.row_at);
    std::vector<int> step_of_column(size_, -1);
    for (int step = 0; step < factors_.rank; ++step) step_of_column[factors_.column_at[step]] = step;
    for (int row = 0, column = 0; row < size_ && count(factors_.row_at) < size_; ++row) {
      if (factors_.step_of_row[row] >= 0) continue;
      while (step_of_column[column] >= 0) ++column;
      end_step(row, column++, -1, factors_);
    }
    factors_.lower_columns.renumber(factors_.step_of_row);
    factors_.upper_rows.renumber(step_of_column);
    factors_.lower_rows = factors_.lower_columns.transposed(size_);
    factors_.upper_columns = factors_.upper_rows.transposed(size_);
    factors_.lower = flattened(factors_.lower_columns);
    factors_.upper = flattened(factors_.upper_columns);
  }

  int size_;
  double smallest_pivot_;
  const PackedVectors& columns_;
  PackedVectors rows_;
  std::vector<int> in_column_;  ///< These two count the entries that are left.
  std::vector<int> in_row_;
  LuFactors factors_;
};

}  // namespace

void PackedVectors::reserve(int vectors, int entries) {
  starts_.reserve(vectors + 1);
  entries_.reserve(entries);
}

void PackedVectors::renumber(const std::vector<int>& places) {
  int kept = 0;
  for (int vector = 0, next = 0; vector < size(); ++vector) {
    for (; next < starts_[vector + 1]; ++next) {
      const auto [index, value] = entries_[next];
      if (places[index] >= 0) entries_[kept++] = {places[index], value};
    }
    starts_[vector + 1] = kept;
  }
  entries_.resize(kept);
}

PackedVectors PackedVectors::transposed(int vectors) const {
  PackedVectors result;
  result.starts_.assign(vectors + 2, 0);
  for (const Entry& entry : entries_) ++result.starts_[entry.index + 2];
  std::partial_sum(result.starts_.begin(), result.starts_.end(), result.starts_.begin());
  result.entries_.resize(entries_.size());
  for (int vector = 0; vector < size(); ++vector) {
    for (const auto& [index, value] : (*this)[vector]) {
      result.entries_[result.starts_[index + 1]++] = {vector, value};
    }
  }
  result.starts_.pop_back();
  return result;
}

LuFactors factorize_basis(const PackedVectors& columns, double smallest_pivot) {
  return Factorization(columns, smallest_pivot).run();
}

}  // namespace biperp::lp
