#include "math/network/share_lp.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "math/util/stop.hpp"
#include "math/util/work.hpp"

namespace biperp::network {
namespace {

/// These three are multiples of the most that one route can gain. Too small a penalty only weakens the bound.
constexpr double kColumnPenalty = 10;
constexpr double kExcessPenalty = 100;
constexpr double kLeastColumnGain = 1e-11;

/// A node that will be branched on needs its bound only to this share of its gap. Gaps count within these
/// shares of the objective.
constexpr double kPrecision = 0.03;
constexpr Interval kCountedGaps{0.003, 0.02};

/// Between passes over all routes, the promising ones get this many rounds. A mode enters in them if it would
/// close this share of a node's part of the duality gap.
constexpr int kShortlistRounds = 3;
constexpr double kWorthEntering = 0.1;

/// In widenings of the domain.
constexpr double kLeastBreach = 100;

/// The basis is given up once a node's shares are this far from summing to 1.
constexpr double kMostDrift = 1e-6;

constexpr double kModeWork = 20;

}  // namespace

ShareLp::ShareLp(const PriceNetwork& network) : network_(&network), simplex_(0) {
  for (const PriceNetwork::Route& route : network.routes) {
    const double slopes = network.nodes[route.ends[0]].slope + network.nodes[route.ends[1]].slope;
    unit_ = std::max(unit_, std::abs(route.value) * route.margin / slopes);
  }
  latest_.prices.resize(nodes());
  restart();
}

void ShareLp::restart() {
  simplex_ = ColumnSimplex(nodes());
  basis_.clear();
  for (int node = 0; node < nodes(); ++node) basis_.push_back({.nodes{node, -1}});
  side_rows_.clear();
  index_rows();
}

bool ShareLp::has_drifted() const {
  std::vector<double> sums(nodes(), -1);
  for (int position = 0; position < count(basis_); ++position) {
    const Column& column = basis_[position];
    for (int end = 0; end < 2 && column.nodes[end] >= 0; ++end) {
      sums[column.nodes[end]] += std::abs(simplex_.weight(position)) * column.shares[end];
    }
  }
  return !std::ranges::all_of(sums, [](double sum) { return std::abs(sum) <= kMostDrift; });
}

void ShareLp::solve(const PriceDomain& domain, const Goal& goal) {
  // The last multipliers may already do.
  best_.bound = kInfinity;
  update_bound(domain);
  if (bound() > goal.target) optimize(domain, goal);
  if (bound() > goal.target && has_drifted()) {
    restart();
    optimize(domain, goal);
  }
  WorkMeter::add(std::exchange(work_, 0));
}

void ShareLp::optimize(const PriceDomain& domain, const Goal& goal) {
  drop_slack_rows();
  for (int position = 0; position < count(basis_); ++position) {
    simplex_.set_cost(position, cost_of(basis_[position], domain));
  }
  add_broken_rows(domain, goal.has_floors);
  for (int pass = 0; pass < goal.most_passes; ++pass) {
    Stop::poll();
    update_bound(domain);
    if (bound() <= goal.target) return;
    const bool is_solved = is_precise_enough(goal.target) || !enter_columns(domain);
    if (is_solved && !add_broken_rows(domain, goal.has_floors)) return;
  }
}

bool ShareLp::is_precise_enough(double target) const {
  const double value = objective();
  const double gap =
      std::clamp(value - target, kCountedGaps.lower * std::abs(value), kCountedGaps.upper * std::abs(value));
  return bound() - value <= std::min(kPrecision * gap, value - target);
}

void ShareLp::read_prices(int node, const PriceDomain& domain) {
  NodePrices& prices = latest_.prices[node];
  prices.level = 0;
  double tariff_price = 0;
  for (int k = first_incidence_[node]; k >= 0; k = incidences_[k].next) {
    const Incidence& found = incidences_[k];
    (found.is_only_idle ? tariff_price : prices.level) +=
        found.rate * std::max(0.0, simplex_.multiplier(found.row));
  }
  const Interval idle = domain.idle_levels(node);
  const double rate = -prices.level - tariff_price;
  prices.idle_gain = idle.is_empty() ? -kInfinity : rate * (rate > 0 ? idle.upper : idle.lower);
  prices.share = prices.idle_gain;
  if (!network_->nodes[node].is_supply) return;
  prices.share = std::max(prices.share, simplex_.multiplier(node));
  if (domain.level(node).lower <= domain.widening()) {
    prices.share = std::max(prices.share, kLeastColumnGain * unit_);
  }
}

void ShareLp::update_bound(const PriceDomain& domain) {
  for (int node = 0; node < nodes(); ++node) read_prices(node, domain);
  shortlist_.clear();
  for (const int route : domain.open_routes()) {
    const int demand = network_->routes[route].ends[1];
    const double gain = latest_.best_mode(*network_, route, domain.ranges(route)).gain;
    latest_.prices[demand].share = std::max(latest_.prices[demand].share, gain);
    if (gain > simplex_.multiplier(demand)) shortlist_.push_back({route, gain - simplex_.multiplier(demand)});
  }
  work_ += kModeWork * count(domain.open_routes());

  double sum = 0;
  double size = unit_;
  for (int index = 0; index < count(side_rows_); ++index) {
    const double price = std::max(0.0, simplex_.multiplier(nodes() + index));
    sum += price * side_rows_[index].limit / network_->highest_level;
    size += price;
  }
  for (const NodePrices& prices : latest_.prices) {
    sum += prices.share;
    size += std::isinf(prices.share) ? 0 : std::abs(prices.share);
  }
  latest_.bound = sum + tolerance::kCancellation * size;
  if (latest_.bound < best_.bound) best_ = latest_;
}

// The greater of its two shares is 1.
ShareLp::Column ShareLp::column_of(int route, const Mode& mode) const {
  Column column{.route = route, .nodes = network_->routes[route].ends};
  column.levels = {mode.supply_level, mode.demand_level};
  const double supplied = mode.supply_level / network_->nodes[column.nodes[0]].slope;
  const double demanded = mode.demand_level / network_->nodes[column.nodes[1]].slope;
  column.flow = std::min(supplied, demanded);
  column.shares[supplied > demanded ? 0 : 1] = column.flow / std::max(supplied, demanded);
  return column;
}

double ShareLp::cost_of(const Column& column, const PriceDomain& domain) const {
  if (column.side_row >= 0) return column.is_excess ? -kExcessPenalty * unit_ : 0;
  const auto is_in = [slack = 2 * domain.widening()](double level, Interval range) {
    return level >= range.lower - slack && level <= range.upper + slack;
  };
  const auto [first, second] = column.levels;
  if (column.route < 0) return is_in(first, domain.level(column.nodes[0])) ? 0 : -kColumnPenalty * unit_;
  const RouteRanges ranges = domain.ranges(column.route);
  const bool is_allowed = domain.is_open(column.route) && is_in(first, ranges.supply) &&
                          is_in(second, ranges.demand) && is_in(first + second, ranges.sum);
  return is_allowed ? network_->routes[column.route].value * column.flow : -kColumnPenalty * unit_;
}

bool ShareLp::enter(const Column& column, const PriceDomain& domain) {
  entries_.clear();
  if (column.side_row >= 0) entries_.push_back({nodes() + column.side_row, 1});
  for (int end = 0; end < 2 && column.nodes[end] >= 0; ++end) {
    entries_.push_back({column.nodes[end], column.shares[end]});
    for (int k = first_incidence_[column.nodes[end]]; k >= 0; k = incidences_[k].next) {
      if (incidences_[k].is_only_idle && column.route >= 0) continue;
      entries_.push_back({incidences_[k].row, incidences_[k].rate * column.shares[end] * column.levels[end]});
    }
  }
  const int position = simplex_.enter(entries_, cost_of(column, domain), kLeastColumnGain * unit_);
  if (position < 0) return false;
  basis_[position] = column;
  work_ += simplex_.rows() * simplex_.rows() / 4.0;
  return true;
}

bool ShareLp::enter_from_shortlist(const PriceDomain& domain, double least_gain) {
  bool has_entered = false;
  for (int index = 0; index < count(side_rows_); ++index) {
    if (simplex_.multiplier(nodes() + index) < 0) has_entered |= enter({.side_row = index}, domain);
  }
  for (int node = 0; node < nodes(); ++node) {
    const Interval idle = domain.idle_levels(node);
    if (idle.is_empty()) continue;
    double price = 0;
    for (int k = first_incidence_[node]; k >= 0; k = incidences_[k].next) {
      price += incidences_[k].rate * simplex_.multiplier(incidences_[k].row);
    }
    const double level = price < 0 ? idle.upper : idle.lower;
    if (-price * level - simplex_.multiplier(node) <= least_gain) continue;
    has_entered |= enter({.nodes{node, -1}, .levels{level, 0}}, domain);
  }
  for (const Entry& listed : shortlist_) {
    const auto [supply, demand] = network_->routes[listed.index].ends;
    read_prices(supply, domain);
    read_prices(demand, domain);
    const Mode mode = latest_.best_mode(*network_, listed.index, domain.ranges(listed.index));
    if (mode.gain - simplex_.multiplier(demand) > least_gain) {
      has_entered |= enter(column_of(listed.index, mode), domain);
    }
  }
  return has_entered;
}

// The routes in the basis join the shortlist, since each pivot moves their best modes.
bool ShareLp::enter_columns(const PriceDomain& domain) {
  std::ranges::sort(shortlist_, std::greater(), &Entry::value);
  shortlist_.resize(std::min(count(shortlist_), nodes()));
  for (const Column& column : basis_) {
    if (column.route >= 0 && domain.is_open(column.route)) shortlist_.push_back({column.route, 0});
  }
  const double least = kLeastColumnGain * unit_;
  const double worthwhile = kWorthEntering * std::min(unit_, bound() - objective()) / nodes();
  int rounds = 0;
  while (rounds < kShortlistRounds && enter_from_shortlist(domain, std::max(least, worthwhile))) ++rounds;
  return rounds > 0 || enter_from_shortlist(domain, least);
}

SparseVector ShareLp::flows() const {
  SparseVector flows;
  for (int position = 0; position < count(basis_); ++position) {
    const double weight = simplex_.weight(position);
    const Column& column = basis_[position];
    if (column.route >= 0 && weight > tolerance::kFeasible) {
      flows.push_back({column.route, column.flow * weight});
    }
  }
  compress(flows);
  return flows;
}

std::vector<double> ShareLp::mean_levels() const {
  std::vector<double> levels(nodes());
  for (int position = 0; position < count(basis_); ++position) {
    const Column& column = basis_[position];
    for (int end = 0; end < 2 && column.nodes[end] >= 0; ++end) {
      levels[column.nodes[end]] += simplex_.weight(position) * column.shares[end] * column.levels[end];
    }
  }
  return levels;
}

// Each node gets a row for its worst breach only.
bool ShareLp::add_broken_rows(const PriceDomain& domain, bool has_floors) {
  const double least = kLeastBreach * domain.widening();
  std::vector<std::pair<double, SideRow>> worst(nodes(), {least, {}});
  const auto consider = [&worst](int node, double value, const SideRow& row) {
    if (value - row.limit > worst[node].first) worst[node] = {value - row.limit, row};
  };
  const std::vector<double> levels = mean_levels();
  const auto consider_route = [&](int route) {
    const auto [supply, demand] = network_->routes[route].ends;
    const double sum = levels[supply] + levels[demand];
    consider(supply, sum, {.route = route, .limit = domain.imposed(route).upper});
    if (has_floors) {
      consider(demand, -sum, {.route = route, .sign = -1, .limit = -domain.imposed(route).lower});
    }
  };
  if (has_floors) {
    for (int route = 0; route < count(network_->routes); ++route) consider_route(route);
  } else {
    std::ranges::for_each(domain.open_routes(), consider_route);
  }

  std::vector<double> tariffs(nodes());
  for (int position = 0; position < count(basis_); ++position) {
    const Column& column = basis_[position];
    if (column.route < 0 && column.side_row < 0) {
      tariffs[column.nodes[0]] += simplex_.weight(position) * column.levels[0];
    }
  }
  for (int node = 0; node < nodes(); ++node) {
    consider(node, tariffs[node], {.node = node, .limit = network_->nodes[node].cap + domain.widening()});
  }

  bool has_added = false;
  for (const auto& [breach, row] : worst) has_added |= breach > least && add_row(row);
  if (has_added) index_rows();
  return has_added;
}

// The rows are divided by the highest level, so that their entries are like the shares.
bool ShareLp::add_row(const SideRow& row) {
  if (std::ranges::find(side_rows_, row) != side_rows_.end()) return false;
  const std::array<int, 2> ends =
      row.route >= 0 ? network_->routes[row.route].ends : std::array{row.node, row.node};
  std::vector<double> entries(basis_.size());
  for (int position = 0; position < count(basis_); ++position) {
    const Column& column = basis_[position];
    if (row.route < 0 && column.route >= 0) continue;
    for (int end = 0; end < 2; ++end) {
      if (column.nodes[end] != ends[0] && column.nodes[end] != ends[1]) continue;
      entries[position] += row.sign * column.shares[end] * column.levels[end] / network_->highest_level;
    }
  }
  simplex_.add_row(entries, row.limit / network_->highest_level, -kExcessPenalty * unit_);
  basis_.push_back({.side_row = count(side_rows_), .is_excess = true});
  side_rows_.push_back(row);
  return true;
}

void ShareLp::drop_slack_rows() {
  for (int position = count(basis_) - 1; position >= 0; --position) {
    const int index = basis_[position].side_row;
    if (index < 0 || basis_[position].is_excess) continue;
    simplex_.remove_row(nodes() + index, position);
    basis_[position] = basis_.back();
    basis_.pop_back();
    side_rows_[index] = side_rows_.back();
    side_rows_.pop_back();
    for (Column& column : basis_) {
      if (column.side_row == count(side_rows_)) column.side_row = index;
    }
  }
  index_rows();
}

void ShareLp::index_rows() {
  first_incidence_.assign(nodes(), -1);
  incidences_.clear();
  for (int index = 0; index < count(side_rows_); ++index) {
    const SideRow& row = side_rows_[index];
    const auto link = [&](int node) {
      incidences_.push_back({nodes() + index, row.sign / network_->highest_level, row.route < 0,
                             std::exchange(first_incidence_[node], count(incidences_))});
    };
    if (row.route < 0) {
      link(row.node);
    } else {
      std::ranges::for_each(network_->routes[row.route].ends, link);
    }
  }
}

}  // namespace biperp::network
