#include "math/lcp/lemke.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <utility>

#include "math/lp/dense_matrix.hpp"
#include "math/util/tolerances.hpp"

namespace biperp::lcp {
namespace {

constexpr int kLargestSize = 4000;
constexpr int kPivotsPerRow = 20;

/// A tableau of more than a million entries may have only this many for each of the problem's.
constexpr double kAffordableTableau = 1e6;
constexpr double kTableauPerNonzero = 100;

/// The problem as  0 <= s ⊥ w = q + Ms >= 0,  by a change of variables that keeps M monotone:
///   y = l + s;   y = u - s;   y = s - s' if y is free;   y = l + s, with s' the multiplier of y <= u.
struct StandardForm {
  std::vector<int> first;  ///< Pair i has the variables from first[i] up to first[i + 1].
  std::vector<Affine> functions;
};

StandardForm standard_form(const Lcp& problem) {
  StandardForm form{{0}, {}};
  std::vector<Affine> substitutes;
  for (int i = 0; i < problem.size(); ++i) {
    const int s = form.first.back();
    const bool has_lower = std::isfinite(problem.lower[i]);
    const bool has_upper = std::isfinite(problem.upper[i]);
    if (has_lower) {
      substitutes.push_back({{{s, 1}}, problem.lower[i]});
    } else {
      substitutes.push_back(has_upper ? Affine{{{s, -1}}, problem.upper[i]}
                                      : Affine{{{s, 1}, {s + 1, -1}}, 0});
    }
    form.first.push_back(s + (has_lower == has_upper ? 2 : 1));
  }
  for (int i = 0; i < problem.size(); ++i) {
    Affine function = combine(substitutes, problem.functions[i].terms);
    function.constant += problem.functions[i].constant;
    for (const Entry& part : substitutes[i].terms) {
      form.functions.push_back({scaled(function.terms, part.value), part.value * function.constant});
    }
    if (count(form.functions) < form.first[i + 1]) {
      form.functions.back().terms.push_back({form.first[i] + 1, 1});
      form.functions.push_back({{{form.first[i], -1}}, problem.upper[i] - problem.lower[i]});
    }
  }
  return form;
}

/// w = Ms + t + q + εr,  with t the artificial variable and r a random vector that breaks ties.
/// The variables are numbered s_i = i, w_i = n + i and t = 2n.
class Path {
 public:
  Path(const std::vector<Affine>& functions, const SolveContext& context)
      : size_(count(functions)),
        stop_(context.stop),
        matrix_(*context.kernels),
        basic_(size_),
        column_of_(2 * size_ + 1) {
    std::minstd_rand random;
    matrix_.reset(tie_column() + 1);
    for (const Affine& function : functions) {
      std::vector<double> row = to_dense(function.terms, matrix_.stride());
      row[size_] = 1;
      row[constant_column()] = function.constant;
      row[tie_column()] = std::uniform_real_distribution(1.0, 2.0)(random);
      matrix_.append_row(lp::AlignedVector(row.begin(), row.end()).data());
    }
    std::iota(basic_.begin(), basic_.end(), size_);
    std::iota(column_of_.begin(), column_of_.begin() + size_, 0);
    column_of_.back() = size_;
  }

  /// Returns the basic variables of a solution.
  std::optional<std::vector<int>> follow() {
    const int artificial = 2 * size_;
    int entering = artificial;
    int row = blocking_row(size_, -1);
    if (row < 0 || entry(row, constant_column()) >= 0) return basic_;
    for (int pivots = 0; row >= 0 && pivots < kPivotsPerRow * (size_ + 1); ++pivots) {
      stop_.throw_if_due();
      const int column = column_of_[entering];
      const int leaving = std::exchange(basic_[row], entering);
      matrix_.get_column(column, scratch_);
      matrix_.pivot(row, column, scratch_, false);
      column_of_[leaving] = column;
      if (leaving == artificial) return basic_;
      entering = (leaving + size_) % artificial;
      row = blocking_row(column_of_[entering], 1);
    }
    return std::nullopt;
  }

 private:
  /// q and r, after the columns of s and t.
  int constant_column() const { return size_ + 1; }
  int tie_column() const { return size_ + 2; }

  double entry(int row, int column) const { return matrix_.row(row)[column]; }

  /// The row that reaches zero first as the column's variable moves in this direction. The artificial
  /// variable wins a tie, since that ends the path.
  int blocking_row(int column, double direction) const {
    int best = -1;
    double least = kInfinity;
    double least_tiebreak = kInfinity;
    for (int row = 0; row < size_; ++row) {
      const double rate = -direction * entry(row, column);
      if (rate <= tolerance::kFeasible) continue;
      const double ratio = entry(row, constant_column()) / rate;
      const double tiebreak = basic_[row] == 2 * size_ ? -kInfinity : entry(row, tie_column()) / rate;
      const double margin = tolerance::kFeasible * std::max(1.0, std::abs(ratio));
      if (ratio < least - margin || (ratio <= least + margin && tiebreak < least_tiebreak)) {
        best = row;
        least = ratio;
        least_tiebreak = tiebreak;
      }
    }
    return best;
  }

  int size_;
  const Stop& stop_;
  lp::DenseMatrix matrix_;
  std::vector<int> basic_;
  std::vector<int> column_of_;
  lp::AlignedVector scratch_;
};

}  // namespace

std::optional<Pattern> lemke(const Lcp& problem, const SolveContext& context) {
  const StandardForm form = standard_form(problem);
  const double size = count(form.functions);
  double nonzeros = 0;
  for (const Affine& function : form.functions) nonzeros += count(function.terms);
  if (size > kLargestSize || size * size > std::max(kAffordableTableau, kTableauPerNonzero * nonzeros)) {
    return std::nullopt;
  }
  const std::optional<std::vector<int>> basic = Path(form.functions, context).follow();
  if (!basic) return std::nullopt;

  std::vector<bool> is_basic(2 * form.functions.size());
  for (const int variable : *basic) is_basic[variable] = true;
  Pattern pattern(problem.size(), State::between);
  for (int i = 0; i < problem.size(); ++i) {
    const int s = form.first[i];
    const bool has_lower = std::isfinite(problem.lower[i]);
    const bool has_upper = std::isfinite(problem.upper[i]);
    if (has_upper && (has_lower ? is_basic[s + 1] : !is_basic[s])) {
      pattern[i] = State::at_upper;
    } else if (has_lower && !is_basic[s]) {
      pattern[i] = State::at_lower;
    }
  }
  return pattern;
}

}  // namespace biperp::lcp
