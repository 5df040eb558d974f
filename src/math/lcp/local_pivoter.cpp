#include "math/lcp/local_pivoter.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "math/lp/sparse_lu.hpp"
#include "math/util/stop.hpp"
#include "math/util/work.hpp"

namespace biperp::lcp {
namespace {

constexpr int kFewestLocalPairs = 500;
constexpr int kMostEntriesPerPair = 20;
constexpr int kLocalPivotsPerPair = 20;

/// A row with this share of the pairs, such as a market's total, joins them all, so that no pivot is local.
constexpr double kHubShare = 0.1;

/// Of one operation in double-double precision on sparse data.
constexpr double kPreciseWork = 30;

/// A pivot with a dense inverse costs this much for each pair, beside the update of that inverse.
constexpr double kDensePivotWork = 20;

}  // namespace

bool suits_local_pivots(const ParametricLcp& problem) {
  double entries = 0;
  for (int pair = 0; pair < problem.size(); ++pair) {
    const SparseVector& row = problem.rows[pair];
    const auto diagonal = std::ranges::find(row, pair, &Entry::index);
    if (problem.lower[pair] < problem.upper[pair] && (diagonal == row.end() || diagonal->value <= 0)) {
      return false;
    }
    if (count(row) > kHubShare * problem.size()) return false;
    entries += count(row);
  }
  return problem.size() >= kFewestLocalPairs && entries <= kMostEntriesPerPair * problem.size();
}

// The first solution comes along another line, on which a random push holds every variable at a bound at
// first, and has faded at time 0.
LocalPivoter::LocalPivoter(const ParametricLcp& problem, double start)
    : problem_(problem),
      columns_(problem.size()),
      values_(problem.size()),
      events_(problem.size()),
      places_(problem.size(), -1) {
  for (int row = 0; row < count(problem.rows); ++row) {
    for (const auto& [column, value] : problem.rows[row]) columns_[column].push_back({row, value});
    if (row < problem.size()) continue;
    const ParametricValue& offset = problem.offsets[row];
    carried_.push_back({{offset[0], offset[1]}, {std::abs(offset[0]), std::abs(offset[1])}});
  }
  std::minstd_rand random;
  std::vector<Line> pushed;
  std::vector<Line> offsets;
  for (int pair = 0; pair < problem.size(); ++pair) {
    const State otherwise = std::isfinite(problem.upper[pair]) ? State::at_upper : State::between;
    const State state =
        pattern_.emplace_back(std::isfinite(problem.lower[pair]) ? State::at_lower : otherwise);
    const double push = state == State::between ? 0 : std::uniform_real_distribution(1.0, 2.0)(random);
    const auto [constant, slope] =
        offsets.emplace_back(Line{problem.offsets[pair][0], problem.offsets[pair][1]});
    pushed.push_back({constant + slope * start, state == State::at_lower ? -push : push});
  }
  start_line(std::move(pushed), -kInfinity);
  while (next_breakpoint() < 0) pivot();
  start_line(std::move(offsets), start);
}

void LocalPivoter::start_line(std::vector<Line> offsets, double time) {
  offsets_ = std::move(offsets);
  time_ = time;
  pivots_ = 0;
  credit_ = kDensePivotWork * problem_.size() * problem_.size();
  std::vector<int> all(problem_.size());
  std::iota(all.begin(), all.end(), 0);
  update(all);
}

void LocalPivoter::head(double direction) {
  time_ = direction * place();
  direction_ = direction;
  for (int pair = 0; pair < problem_.size(); ++pair) schedule(pair);
}

double LocalPivoter::next_breakpoint() const {
  return direction_ * (queue_.empty() ? kInfinity : queue_.begin()->first);
}

// Among ties the first pair goes first. That is Murty's rule, which cannot cycle with a P-matrix.
int LocalPivoter::pivot() {
  if (++pivots_ > kLocalPivotsPerPair * problem_.size()) throw Breakdown();
  Stop::poll();
  const auto [time, pair] = *queue_.begin();
  time_ = time;
  pattern_[pair] = events_[pair].next;
  update({pair});
  return pair;
}

LocalPivoter::Carried LocalPivoter::carried(int row) const {
  const auto rounded = [](const PreciseLine& line) {
    return Line{static_cast<double>(line[0]), static_cast<double>(line[1])};
  };
  return {rounded(carried_[row].value), rounded(carried_[row].terms)};
}

// The pairs between their bounds that these reach, by rows or columns. Each gets its entry of places_.
std::vector<int> LocalPivoter::clusters_around(std::vector<int> pairs) {
  std::vector<int> members;
  const auto reach = [&](int pair) {
    if (pair >= problem_.size() || pattern_[pair] != State::between || places_[pair] >= 0) return;
    places_[pair] = count(members);
    members.push_back(pair);
    pairs.push_back(pair);
  };
  while (!pairs.empty()) {
    const int pair = pairs.back();
    pairs.pop_back();
    reach(pair);
    for (const Entry& entry : problem_.rows[pair]) reach(entry.index);
    for (const Entry& entry : columns_[pair]) reach(entry.index);
  }
  return members;
}

void LocalPivoter::solve_clusters(const std::vector<int>& pairs) {
  const int size = count(pairs);
  std::vector<SparseVector> columns(size);
  std::array<std::vector<PreciseSum>, 2> rights;
  for (int row = 0; row < size; ++row) {
    for (int k = 0; k < 2; ++k) rights[k].emplace_back(-offsets_[pairs[row]][k]);
    for (const auto& [column, value] : problem_.rows[pairs[row]]) {
      if (places_[column] >= 0) {
        columns[places_[column]].push_back({row, value});
      } else {
        rights[0][row].add(-value * values_[column][0]);
      }
    }
  }
  std::vector<const SparseVector*> basis;
  basis.reserve(size);
  for (const SparseVector& column : columns) basis.push_back(&column);
  const lp::SparseLu factors(size, basis);
  const double work = kPreciseWork * (factors.operations() + 2 * factors.entries());
  WorkMeter::add(work);
  credit_ += kDensePivotWork * problem_.size() + 0.25 * size * size - work;
  if (credit_ < 0 || std::ranges::count(factors.column_at(), -1) > 0) throw Breakdown();

  const lp::PreciseVector constants = factors.solve(std::move(rights[0]));
  const lp::PreciseVector slopes = factors.solve(std::move(rights[1]));
  for (int position = 0; position < size; ++position) {
    set_value(pairs[factors.column_at()[position]], {constants[position], slopes[position]});
  }
}

void LocalPivoter::set_value(int pair, const PreciseLine& value) {
  for (const auto& [row, entry] : columns_[pair]) {
    if (row < problem_.size()) continue;
    Sum& sum = carried_[row - problem_.size()];
    for (int k = 0; k < 2; ++k) {
      sum.value[k] += entry * (value[k] - values_[pair][k]);
      sum.terms[k] += std::abs(entry) * value[k].magnitude();
      sum.terms[k] -= std::abs(entry) * values_[pair][k].magnitude();
    }
  }
  values_[pair] = value;
}

void LocalPivoter::update(const std::vector<int>& changed) {
  for (const int pair : changed) {
    if (pattern_[pair] == State::between) continue;
    set_value(pair, {(pattern_[pair] == State::at_lower ? problem_.lower : problem_.upper)[pair], 0});
  }
  std::vector<int> moved = clusters_around(changed);
  solve_clusters(moved);
  for (const int pair : moved) places_[pair] = -1;

  moved.insert(moved.end(), changed.begin(), changed.end());
  std::vector<int> affected = moved;
  for (const int pair : moved) {
    for (const auto& [row, entry] : columns_[pair]) {
      if (row < problem_.size() && pattern_[row] != State::between) affected.push_back(row);
    }
  }
  std::ranges::sort(affected);
  affected.erase(std::unique(affected.begin(), affected.end()), affected.end());
  for (const int pair : affected) schedule(pair);
}

LocalPivoter::PreciseLine LocalPivoter::function_of(int pair) const {
  std::array sums{PreciseSum(offsets_[pair][0]), PreciseSum(offsets_[pair][1])};
  for (const auto& [column, value] : problem_.rows[pair]) {
    for (int k = 0; k < 2; ++k) sums[k].add(value * values_[column][k]);
  }
  return {sums[0].value(), sums[1].value()};
}

void LocalPivoter::schedule(int pair) {
  Event event;
  // The slack is  sign * (line - limit).
  const auto watch = [&](const PreciseLine& line, double sign, double limit, State next) {
    if (std::isinf(limit)) return;
    const double constant = sign * static_cast<double>(line[0] - limit);
    const double rate = sign * direction_ * static_cast<double>(line[1]);
    const double size = 1 + line[0].magnitude() + std::abs(limit) + std::abs(rate * time_);
    // The solution is continuous, so no pivot can leave a slack negative.
    if (std::isfinite(time_) && !(constant + rate * time_ > -tolerance::kCancellation * size)) {
      throw Breakdown();
    }
    if (rate < 0 && constant / -rate < event.time) event = {std::max(time_, constant / -rate), next};
  };
  if (pattern_[pair] == State::between) {
    watch(values_[pair], 1, problem_.lower[pair], State::at_lower);
    watch(values_[pair], -1, problem_.upper[pair], State::at_upper);
  } else if (problem_.lower[pair] < problem_.upper[pair]) {
    watch(function_of(pair), pattern_[pair] == State::at_lower ? 1 : -1, 0, State::between);
  }
  if (event.time != events_[pair].time) {
    queue_.erase({events_[pair].time, pair});
    if (std::isfinite(event.time)) queue_.emplace(event.time, pair);
  }
  events_[pair] = event;
}

}  // namespace biperp::lcp
