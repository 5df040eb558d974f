#include "reformulate/scaling/exponents.hpp"

#include <algorithm>
#include <cmath>

#include "math/util/stop.hpp"

namespace biperp {
namespace {

constexpr int kPlainSweeps = 12;
constexpr int kRobustSweeps = 12;

/// A constant says less about a unit than a coefficient does.
constexpr double kConstantWeight = 0.05;

/// As multiples of the largest coefficient beside it: a constant below is noise, and one above is loose.
constexpr double kTiny = 1e-11;
constexpr double kLoose = 1e7;

// The rest are powers of two.

/// An entry further than this from 1 pulls no harder than one at that distance.
constexpr double kOutlier = 3;

/// The smallest constant is kept this near to 1, unless that takes the usual ones more than kWidest away.
constexpr double kNearOne = 4;
constexpr double kWidest = 24;

double size_of(double number) { return std::log2(std::abs(number)); }

double lower_quartile(const std::vector<double>& sorted) { return sorted[sorted.size() / 4]; }

}  // namespace

Exponents::Exponents(int columns, const SparseVector& costs) : columns_(columns), items_(columns) {
  for (const auto& [column, cost] : without_noise(costs)) items_[column].cost = size_of(cost);
  for (const auto& [column, cost] : costs) items_[column].any_cost = size_of(cost);
}

void Exponents::add_bounds(int column, double lower, double upper) {
  add_constant(column, lower);
  add_constant(column, upper);
  const double extent = std::max(std::abs(lower), std::abs(upper));
  if (extent > kTiny) items_[column].extent = size_of(extent);
  items_[column].reach = extent;
}

void Exponents::add_constant(int item, double constant) {
  if (constant == 0 || std::isinf(constant)) return;
  Item& owner = items_[item];
  const double ratio = std::abs(constant) / owner.largest_coefficient;
  std::vector<double>& unusual = ratio < kTiny ? owner.noise : owner.loose;
  (ratio >= kTiny && ratio <= kLoose ? owner.constants : unusual).push_back(size_of(constant));
}

void Exponents::add_hint(int item, double value) {
  if (std::isnormal(value)) items_[item].hints.push_back(size_of(value));
}

int Exponents::add_function(const SparseVector& terms) {
  const int index = count(items_);
  Stop::poll_periodically(index);
  Item& function = items_.emplace_back();
  if (!terms.empty()) function.largest_coefficient = largest_magnitude(terms);
  const double noise = tolerance::kNoise * function.largest_coefficient;
  for (const auto& [column, value] : terms) {
    if (std::abs(value) > noise) {
      link(index, {column, value});
    } else if (std::abs(value) * items_[column].reach > noise) {
      doubtful_.emplace_back(index, Entry{column, value});
    }
  }
  return index;
}

void Exponents::link(int function, const Entry& term) {
  items_[function].edges.push_back({term.index, size_of(term.value)});
  items_[term.index].edges.push_back({function, -size_of(term.value)});
}

Partition Exponents::partition() const {
  Partition partition(count(items_));
  for (int column = 0; column < columns_; ++column) {
    for (const Entry& edge : items_[column].edges) partition.join(column, edge.index);
  }
  return partition;
}

// Only other numbers can show that a coefficient is noise. Where none gives its column a unit, it is data.
void Exponents::link_what_has_no_unit() {
  Partition parts = partition();
  std::vector<bool> has_unit(items_.size());
  for (int index = 0; index < count(items_); ++index) {
    if (items_[index].has_constants()) has_unit[parts.find(index)] = true;
  }
  for (const auto& [function, term] : doubtful_) {
    const int part = parts.find(term.index);
    if (has_unit[part] || part == parts.find(function)) continue;
    parts.join(part, function);
    link(function, term);
  }
}

// Moves an exponent to the weighted mean of what its entries ask for.
void Exponents::relax(Item& item, bool robust) {
  double pull = 0;
  double weights = 0;
  const auto ask = [&](double wanted, double weight) {
    const double residual = wanted - item.exponent;
    if (robust) weight /= std::max(1.0, std::abs(residual) / kOutlier);
    pull += weight * residual;
    weights += weight;
  };
  for (const auto& [other, size] : item.edges) ask(items_[other].exponent + size, 1);
  for (const double size : item.constants) ask(size, kConstantWeight);
  if (weights > 0) item.exponent += pull / weights;
}

std::vector<double> Exponents::sorted_sizes(const Group& group, std::vector<double> Item::*kind) const {
  std::vector<double> sizes;
  for (const int index : group) {
    for (const double size : items_[index].*kind) sizes.push_back(size - items_[index].exponent);
  }
  std::ranges::sort(sizes);
  return sizes;
}

// Of the group's columns: 0 means the user's own units.
double Exponents::mean_exponent(const Group& group) const {
  double sum = 0;
  int columns = 0;
  for (; columns < count(group) && group[columns] < columns_; ++columns) {
    sum += items_[group[columns]].exponent;
  }
  return sum / std::max(columns, 1);
}

double Exponents::largest_cost(const Group& group, double Item::*kind) const {
  double largest = -kInfinity;
  for (const int index : group) largest = std::max(largest, items_[index].*kind + items_[index].exponent);
  return largest;
}

void Exponents::shift(const Group& group, double amount) {
  for (const int index : group) items_[index].exponent += amount;
}

void Exponents::fit_constants(const Group& group) {
  std::vector<double> sizes = sorted_sizes(group, &Item::constants);
  if (sizes.empty()) {
    shift(group, -mean_exponent(group));
    // With nothing else to go by, unusual constants are what they seem. A follower's costs may all be tiny.
    const std::vector<double> loose = sorted_sizes(group, &Item::loose);
    const std::vector<double> noise = sorted_sizes(group, &Item::noise);
    if (const std::vector<double> hints = sorted_sizes(group, &Item::hints); !hints.empty()) {
      shift(group, lower_quartile(hints));
    } else if (!loose.empty()) {
      shift(group, std::max(0.0, loose.front() - kWidest / 2));
    } else if (!noise.empty() && std::isinf(largest_cost(group))) {
      shift(group, lower_quartile(noise));
    }
    return;
  }
  shift(group, lower_quartile(sizes));
  // However small its coefficients, a column's whole range must not shrink to nothing.
  for (const int index : group) {
    items_[index].exponent = std::min(items_[index].exponent, items_[index].extent + kNearOne);
  }
  sizes = sorted_sizes(group, &Item::constants);
  shift(group, std::clamp(sizes.front() + kNearOne, -kWidest, 0.0));
}

// Groups share one objective. A large unit in one must not drown another's costs, so it goes back towards the
// user's.
void Exponents::balance_costs(const std::vector<Group>& groups) {
  double least = kInfinity;
  for (const Group& group : groups) {
    if (std::isfinite(largest_cost(group))) least = std::min(least, largest_cost(group));
  }
  for (const Group& group : groups) {
    const double excess = std::min(largest_cost(group) - least - kWidest, mean_exponent(group));
    if (excess > 0) shift(group, -excess);
  }
}

// A group with no constants is a cone, in which any unit is as good as another. However small its costs, they
// can make the problem unbounded, so they must stay in sight beside the others.
void Exponents::fit_cones(const std::vector<Group>& groups) {
  const auto has_constants = [this](int index) { return items_[index].has_constants(); };
  double largest = -kInfinity;
  for (const Group& group : groups) largest = std::max(largest, largest_cost(group));
  for (const Group& group : groups) {
    const double shortfall = largest - largest_cost(group, &Item::any_cost);
    if (std::isfinite(shortfall) && shortfall > kWidest && std::ranges::none_of(group, has_constants)) {
      shift(group, shortfall);
    }
  }
}

std::vector<double> Exponents::solve() {
  if (!doubtful_.empty()) link_what_has_no_unit();
  for (int sweep = 0; sweep < kPlainSweeps + kRobustSweeps; ++sweep) {
    Stop::poll();
    for (int index = count(items_) - 1; index >= 0; --index) relax(items_[index], sweep >= kPlainSweeps);
  }
  const std::vector<Group> found = partition().groups();
  for (const Group& group : found) fit_constants(group);
  balance_costs(found);
  fit_cones(found);
  std::vector<double> exponents;
  exponents.reserve(items_.size());
  for (const Item& item : items_) exponents.push_back(item.exponent);
  return exponents;
}

}  // namespace biperp
