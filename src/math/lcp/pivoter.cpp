#include "math/lcp/pivoter.hpp"

#include <algorithm>
#include <random>
#include <utility>

#include "math/util/tolerances.hpp"

namespace biperp::lcp {
namespace {

constexpr int kCover = 3;
constexpr int kPivotsPerPair = 20;
constexpr int kQuickPivots = 32;

Pattern at_bounds(const ParametricLcp& problem) {
  Pattern pattern;
  for (int i = 0; i < problem.size(); ++i) {
    const State otherwise = std::isfinite(problem.upper[i]) ? State::at_upper : State::between;
    pattern.push_back(std::isfinite(problem.lower[i]) ? State::at_lower : otherwise);
  }
  return pattern;
}

/// Lets the last parameter push every variable to a bound. It is random, so that few pairs tie on the way
/// back.
ParametricLcp covered(ParametricLcp problem) {
  std::minstd_rand random;
  const Pattern pattern = at_bounds(problem);
  for (int i = 0; i < problem.size(); ++i) {
    const double push = std::uniform_real_distribution(1.0, 2.0)(random);
    if (pattern[i] != State::between) {
      problem.offsets[i][kCover] = pattern[i] == State::at_lower ? push : -push;
    }
  }
  return problem;
}

bool falls(const ParametricValue& function, const ParametricValue& direction) {
  return dot(function, direction) < -tolerance::kCancellation * size_at(function, direction);
}

}  // namespace

Pivoter::Pivoter(ParametricLcp problem, const lp::Kernels& kernels, const Stop& stop)
    : problem_(covered(std::move(problem))),
      pattern_(at_bounds(problem_)),
      basis_(problem_, kernels, stop, pattern_),
      slacks_(2 * pattern_.size()) {
  for (int i = 0; i < problem_.size(); ++i) set_state(i, pattern_[i]);
}

void Pivoter::set_state(int pair, State state) {
  pattern_[pair] = state;
  changes_.push_back(pair);
  const double lower = problem_.lower[pair];
  const double upper = problem_.upper[pair];
  Slack* const slacks = &slacks_[std::size_t{2} * pair];
  slacks[0] = slacks[1] = {pair, state, pair, 0, 0};
  if (state == State::between) {
    if (std::isfinite(lower)) slacks[0] = {pair, State::at_lower, pair, 1, lower};
    if (std::isfinite(upper)) slacks[1] = {pair, State::at_upper, pair, -1, upper};
  } else if (lower < upper) {
    slacks[0] = {pair, State::between, problem_.size() + pair, state == State::at_lower ? 1.0 : -1.0, 0};
  }
}

std::vector<int> Pivoter::take_changes() {
  std::ranges::sort(changes_);
  changes_.erase(std::unique(changes_.begin(), changes_.end()), changes_.end());
  return std::exchange(changes_, {});
}

void Pivoter::adopt(const Pattern& pattern, std::span<const int> pairs) {
  for (const int pair : pairs) set_state(pair, pattern[pair]);
  basis_.adopt(pattern_, pairs);
}

Entry Pivoter::driver(const Slack& slack) const {
  return {slack.variable == slack.pair ? problem_.size() + slack.pair : slack.pair, slack.sign};
}

std::optional<Slack> Pivoter::first_to_block(Entry driver, const ParametricValue& place, double& step) {
  const lp::AlignedVector& column = basis_.column(driver.index);
  const double noise = tolerance::kFeasible * std::max(1.0, largest_magnitude(column));
  std::optional<Slack> first;
  for (const Slack& slack : slacks_) {
    const double rate =
        slack.sign == 0 ? 0 : -slack.sign * driver.value * column[basis_.position(slack.variable)];
    if (rate <= noise) continue;
    const double reach = std::max(0.0, dot(function(slack), place)) / rate;
    if (reach < step - tolerance::kFeasible * reach) {
      step = reach;
      first = slack;
    }
  }
  return first;
}

// A move without end that lowers no slack and leaves the blocked one alone proves that there is no solution
// beyond.
bool Pivoter::is_ray(Entry driver, const Slack& blocked) {
  const std::vector<double> rates =
      to_dense(basis_.certified_column(driver.index), problem_.size() + count(problem_.rows));
  const auto blocks = [&](const Slack& slack) {
    return slack.sign * driver.value * rates[slack.variable] < 0;
  };
  return rates[blocked.variable] == 0 && std::ranges::none_of(slacks_, blocks);
}

bool Pivoter::pivot(Slack blocked, const ParametricValue& place) {
  const Entry moving = driver(blocked);
  const lp::AlignedVector& column = basis_.column(moving.index);
  const double diagonal = column[basis_.position(blocked.variable)];
  const double noise = tolerance::kFeasible * std::max(1.0, largest_magnitude(column));
  if (diagonal < -noise) throw Breakdown();
  if (diagonal > noise) {
    basis_.exchange(blocked.variable, blocked.limit, moving.index);
    set_state(blocked.pair, blocked.next);
    return true;
  }

  // The driver does not move its own slack, so the solution jumps: it slides until something else stops it.
  const int i = blocked.pair;
  double step = moving.index == i ? problem_.upper[i] - problem_.lower[i] : kInfinity;
  const std::optional<Slack> other = first_to_block(moving, place, step);
  if (std::isinf(step)) {
    if (!is_ray(moving, blocked)) throw Breakdown();
    return false;
  }
  if (!other) {
    basis_.move(i, moving.value > 0 ? problem_.upper[i] : problem_.lower[i]);
    set_state(i, moving.value > 0 ? State::at_upper : State::at_lower);
    return true;
  }
  basis_.exchange(other->variable, other->limit, moving.index);
  basis_.exchange(blocked.variable, blocked.limit, driver(*other).index);
  set_state(i, blocked.next);
  set_state(other->pair, other->next);
  return true;
}

// Murty's rule: always the first slack that is about to fall below zero.
bool Pivoter::cross(const ParametricValue& place, const ParametricValue& direction) {
  const auto is_blocked = [&](const Slack& slack) {
    if (slack.sign == 0) return false;
    const ParametricValue value = function(slack);
    const double level = dot(value, place) / size_at(value, place);
    if (!(level > -tolerance::kZero)) throw Breakdown();
    return level <= tolerance::kCancellation && falls(value, direction);
  };
  for (int pivots = 0; pivots <= kPivotsPerPair * problem_.size(); ++pivots) {
    const auto blocked = std::ranges::find_if(slacks_, is_blocked);
    if (blocked == slacks_.end()) return true;
    if (!pivot(*blocked, place)) return false;
  }
  throw Breakdown();
}

const Slack* Pivoter::first_to_fall(const ParametricValue& place, const ParametricValue& direction,
                                    double& step) const {
  const Slack* first = nullptr;
  for (const Slack& slack : slacks_) {
    const ParametricValue& value = basis_.value(slack.variable);
    const double level = slack.sign * (dot(value, place) - slack.limit);
    const double rate = slack.sign * dot(value, direction);
    if (!(level + step * rate < 0) || !falls(function(slack), direction)) continue;
    step = std::max(0.0, level) / -rate;
    first = &slack;
  }
  return first;
}

// A quick pivot takes one pass over the slacks. It neither breaks ties nor tests its values, so the path
// ends only straight after both have been done.
bool Pivoter::follow(ParametricValue& place, const ParametricValue& direction, double distance) {
  for (int rounds = 0; rounds <= kPivotsPerPair * problem_.size(); ++rounds) {
    basis_.keep_accurate(pattern_, place);
    if (!cross(place, direction)) return false;
    basis_.keep_accurate(pattern_, place);
    for (int pivots = 0; pivots < kQuickPivots; ++pivots) {
      double step = distance;
      const Slack* blocked = first_to_fall(place, direction, step);
      if (blocked == nullptr && pivots > 0) break;
      if (std::isfinite(step)) place = add_multiple(place, step, direction);
      if (step == distance) return true;
      distance -= step;
      if (!pivot(*blocked, place)) break;
    }
  }
  throw Breakdown();
}

bool Pivoter::solve(ParametricValue place) {
  double cover = 0;
  for (const Slack& slack : slacks_) {
    const ParametricValue value = function(slack);
    if (slack.sign != 0) cover = std::max(cover, -dot(value, place) / value[kCover]);
  }
  place[kCover] = cover;
  return cover == 0 || follow(place, {0, 0, 0, -1}, cover);
}

}  // namespace biperp::lcp
